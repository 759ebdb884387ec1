import { loadProblem, reload } from "../modules/store.ts";

/** Stays for as long as the records cannot be read. A banner would go away. */
export function RecordsProblem() {
  if (!loadProblem.value) return null;
  return (
    <div class="card problem" role="alert">
      <span>{loadProblem.value}</span>
      <button type="button" onClick={reload}>Try again</button>
    </div>
  );
}
