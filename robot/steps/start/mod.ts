// The public names of what happens before the match.
export { waitForButton } from "./button.ts";
