// Brings docs/steps.md up to date.
import { PAGE, Reference } from "./page.ts";

Deno.writeTextFileSync(PAGE, new Reference().write());
