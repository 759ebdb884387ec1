export { QueuedWriter as Outlet } from "../../../host/base/queued_writer.ts";
