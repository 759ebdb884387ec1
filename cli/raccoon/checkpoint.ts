import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { numberOption, withExamples } from "../commands.ts";
import { counted, printTable, projectRoot, shownTime } from "./terminal.ts";

const SECONDS_PER_DAY = 86_400;
const ID = ["<id>", "its # in the list, or the start of its hash"] as const;

async function openCheckpoints() {
  return { ...await import("../../robot/project/edit/checkpoints.ts"), root: await projectRoot() };
}

export function addCheckpointCommand(program: Command): void {
  const checkpoint = program.command("checkpoint").description(
    "Go back to the files as they were at an earlier run",
  );
  withExamples(checkpoint, "raccoon checkpoint list", "raccoon checkpoint restore 2");
  const subcommand = (name: string, description: string, example = "") => {
    const command = checkpoint.command(name).description(description);
    return withExamples(command, `raccoon checkpoint ${name} ${example}`.trim());
  };

  subcommand("list", "List the checkpoints, the newest first").action(async () => {
    const { root, listCheckpoints } = await openCheckpoints();
    const rows = listCheckpoints(root).map(({ hash, unixTimeS, label }, index) => {
      return [index + 1, hash.slice(0, 8), shownTime(new Date(unixTimeS * 1000)), label];
    });
    if (rows.length === 0) console.log("No checkpoints yet.");
    else printTable([["#", "Hash", "Taken", "Label"], ...rows]);
  });

  subcommand("save", "Take a checkpoint now", "before-tuning").argument("[label]", "a note", "manual")
    .action(async (label: string) => {
      const { root, saveCheckpoint } = await openCheckpoints();
      console.log(`Saved checkpoint ${saveCheckpoint(root, label, { always: true }).hash.slice(0, 8)}`);
    });

  subcommand("show", "Show what restoring a checkpoint would change", "1").argument(...ID).action(
    async (id) => {
      const { root, diffToCheckpoint, findCheckpoint } = await openCheckpoints();
      console.log(diffToCheckpoint(root, findCheckpoint(root, id)) || "Restoring it would change nothing.");
    },
  );

  subcommand("restore", "Write a checkpoint's files over the project's", "2").argument(...ID).action(
    async (id) => {
      const { root, findCheckpoint, restoreCheckpoint } = await openCheckpoints();
      const found = findCheckpoint(root, id);
      const wayBack = restoreCheckpoint(root, found);
      console.log(`Restored checkpoint ${found.hash.slice(0, 8)}`);
      console.log(`To undo: raccoon checkpoint restore ${wayBack.hash.slice(0, 8)}`);
    },
  );

  subcommand("delete", "Delete a checkpoint", "3").argument(...ID).action(async (id) => {
    const { root, deleteCheckpoints, findCheckpoint } = await openCheckpoints();
    const found = findCheckpoint(root, id);
    deleteCheckpoints(root, [found]);
    console.log(`Deleted checkpoint ${found.hash.slice(0, 8)}`);
    console.log(`To undo: git update-ref ${found.ref} ${found.hash.slice(0, 12)}`);
  });

  subcommand("clean", "Delete old checkpoints", "--older-than 30")
    .option("--older-than <days>", "their least age", numberOption({ min: 0 }), 7)
    .option("--all", "of any age")
    .action(async ({ olderThan, all }: { olderThan: number; all?: boolean }) => {
      const { root, deleteCheckpoints, listCheckpoints, ownOnes } = await openCheckpoints();
      const limitS = all ? Infinity : Date.now() / 1000 - olderThan * SECONDS_PER_DAY;
      const old = listCheckpoints(root).filter(({ unixTimeS }) => unixTimeS < limitS);
      const own = ownOnes(root, old);
      deleteCheckpoints(root, own);
      console.log(`Deleted ${counted(own.length, "checkpoint")}.`);
      if (own.length === old.length) return;
      printWarning({
        message: `Kept ${counted(old.length - own.length, "checkpoint")} that may belong to another project`,
        why: "An earlier Denkit did not note whose they are, and this repository holds several projects.",
        fix: "Use `raccoon checkpoint delete` for each.",
      });
    });
}
