import { type UnmetNeed, unmetNeeds } from "../../host/release/items.ts";
import { choose } from "../widgets/confirm.tsx";
import { data } from "./session.ts";

const TITLE = "Dependencies";

/** Asks about screens that the chosen ones need. Gives the items to install, or undefined to choose again. */
export async function settleNeeds(chosen: string[]): Promise<string[] | undefined> {
  const needs = unmetNeeds(data.items, new Set(chosen));
  if (needs.length === 0) return chosen;
  const lines = [...needs.map(sentenceOf), ...new Set(needs.flatMap((need) => need.warning ?? []))];
  const addable = needs.flatMap((need) => need.kind === "requires" ? need.item! : []);
  if (addable.length === 0) {
    const message = lines.join("\n");
    return await choose({ title: TITLE, message }, [["OK", chosen], ["Cancel", undefined]]);
  }
  const message = [...lines, "", "Install what is required too?"].join("\n");
  const answer = await choose({ title: TITLE, message }, [["Yes", "add"], ["No", "skip"], [
    "Cancel",
    "stay",
  ]]);
  // What is added may require more in its turn.
  if (answer === "add") return await settleNeeds([...new Set([...chosen, ...addable])]);
  return answer === "skip" ? chosen : undefined;
}

function sentenceOf({ kind, screen, neededBy, item }: UnmetNeed): string {
  if (kind === "absent") return `${neededBy} requires ${screen}, which this installer does not have.`;
  const within = item === screen ? "" : `, which is part of ${item}`;
  return `${neededBy} ${kind === "requires" ? "requires" : "works best with"} ${screen}${within}.`;
}
