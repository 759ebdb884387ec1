import { type Command, Option } from "commander";
import { withExamples } from "../commands.ts";

export function addScreenCommands(program: Command): void {
  const command = program.command("screens")
    .description("Show a gallery of the touchscreen's widgets and built-in screens")
    .argument("[page]", "the page to begin with, such as confirm or sensors")
    .option("--terminal", "print the pages as text, as a robot without a browser shows them")
    .addOption(new Option("--kiosk").hideHelp())
    .action(
      async (page: string | undefined, { terminal, kiosk }: { terminal?: boolean; kiosk?: boolean }) => {
        if (kiosk) await (await import("../../robot/touchscreen/kiosk.ts")).runKiosk();
        else {
          const { printGallery, showGallery } = await import("../../robot/touchscreen/gallery.ts");
          await (terminal ? printGallery : showGallery)(page);
        }
        // Signal listeners and open connections would keep the process alive.
        Deno.exit(0);
      },
    );
  withExamples(command, "raccoon screens", "raccoon screens number-input", "raccoon screens --terminal");
}
