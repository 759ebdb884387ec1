// Stands in for node:test, whose tests Deno runs only under `deno test`, and else skips in silence.
import { mock } from "node:test";
import { addHook, declareGroup, declareTest, withVariants } from "./suite.ts";

export const describe = withVariants(declareGroup);
export const [before, after] = [addHook("before"), addHook("after")];
export const [beforeEach, afterEach] = [addHook("beforeEach"), addHook("afterEach")];
export const test = withVariants(declareTest);
export { describe as suite, mock, test as it };

export default Object.assign(test, { test, it: test, describe, suite: describe, mock }, {
  before,
  after,
  beforeEach,
  afterEach,
});
