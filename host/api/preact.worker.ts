// The page's built-in modules, for server code and tests that share a file with screens.
import * as signals from "@preact/signals";
import * as preact from "preact";
import * as hooks from "preact/hooks";
import * as jsxRuntime from "preact/jsx-runtime";

export default {
  "preact": preact,
  "preact/hooks": hooks,
  "preact/jsx-runtime": jsxRuntime,
  "@preact/signals": signals,
};
