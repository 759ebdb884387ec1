// What a released app does about updates: before it starts, while it runs, and after it has ended.
import { describeError, printWarning } from "../../base/errors.ts";
import { END_SIGNALS, onSignals } from "../../base/signals.ts";
import { IN_BACKGROUND, sleep } from "../../base/time.ts";
import type { AppUpdates } from "../../desktop/app.ts";
import type { Host } from "../../desktop/host.ts";
import { isHostRunning } from "../../desktop/instance.ts";
import type { UpdateOffer } from "../../desktop/protocol.ts";
import type { Released } from "../released.ts";
import { UpdateFolder } from "./update_folder.ts";

const FIRST_LOOK_AFTER_MS = 1000;
/** An app may live in the tray for weeks. */
const LOOK_EVERY_MS = 4 * 3600_000;
/** A new version has started once its first screens have shown for this long. */
const TRIAL_MS = 3000;
/** A version that has died or hung so many times as it started is taken back. */
const MAX_TRIAL_STARTS = 2;

// These load only when there is work for them, so a feed adds nothing to a launch.
const fetching = () => import("./fetch_update.ts");
const switching = () => import("./switch_version.ts");

export class ReleasedUpdates implements AppUpdates {
  restartsOnExit = false;
  #folder: UpdateFolder;
  #hasFailed = false;
  #looking: Promise<unknown> = Promise.resolve();

  /** `args` are those of this launch. */
  constructor(private released: Released, private args: string[]) {
    this.#folder = new UpdateFolder(released.folder);
  }

  /** If another version is due, starts that in place of this one and never returns. */
  async beforeStart(): Promise<void> {
    this.#hasFailed = (this.#trial?.starts ?? 0) >= MAX_TRIAL_STARTS;
    if (!this.#hasFailed && !this.#folder.ready) return;
    if (!isHostRunning(this.released.registry.title) && await this.#switch()) await this.#relaunch(this.args);
    this.#hasFailed = false;
  }

  follow(host: Host): void {
    const report = (error: unknown) => host.log.note(describeError(error));
    this.#watchTrial(host).catch(report);
    this.#tellOfFailure(host).catch(report);
    (async () => {
      await host.shown;
      for (await sleep(FIRST_LOOK_AFTER_MS, IN_BACKGROUND);; await sleep(LOOK_EVERY_MS, IN_BACKGROUND)) {
        await this.#look(false).then((offer) => offer && host.offerUpdate(offer), report);
      }
    })();
  }

  check(): Promise<UpdateOffer | undefined> {
    return this.#look(true);
  }

  async afterExit(): Promise<void> {
    if (!this.#hasFailed && !this.restartsOnExit) return;
    this.released.archive.file.unlockSync();
    await this.#switch();
    await this.#relaunch(this.#hasFailed ? this.args : []);
  }

  get #trial() {
    const { trial } = this.#folder.state;
    return trial?.version === this.released.registry.version ? trial : undefined;
  }

  #look(isAsked: boolean): Promise<UpdateOffer | undefined> {
    const looking = this.#looking.then(async () =>
      (await fetching()).fetchUpdate(this.released, { isAsked })
    );
    this.#looking = looking.catch(() => {});
    return looking;
  }

  /** Whether the folder now holds another version. */
  async #switch(): Promise<boolean> {
    const { goBack, installReadyUpdate } = await switching();
    try {
      if (!this.#hasFailed) return await installReadyUpdate(this.released, "refuse") !== undefined;
      await goBack(this.released);
      return true;
    } catch (error) {
      printWarning({ message: describeError(error) });
      return false;
    }
  }

  async #watchTrial(host: Host): Promise<void> {
    const trial = this.#trial;
    if (!trial) return;
    this.#folder.changeState({ trial: { ...trial, starts: trial.starts + 1 } });
    const showsNothing = async () => {
      this.#folder.changeState({ trial: { ...trial, starts: 0 } });
      const page = await host.firstPage;
      if (await page.call<boolean>("hasFailed")) return true;
      await sleep(TRIAL_MS, IN_BACKGROUND);
      return await page.call<boolean>("hasFailed");
    };
    if (await host.serverStarted && !await showsNothing()) return (await switching()).endTrial(this.#folder);
    // An app that the user has closed meanwhile has not failed.
    if (host.isStopping) return;
    this.#hasFailed = true;
    host.log.note(`Version ${trial.version} did not start, and is taken back`);
    await host.request({ action: "quit" });
  }

  async #tellOfFailure(host: Host): Promise<void> {
    const { failed } = this.#folder.state;
    const { title, version } = this.released.registry;
    if (!failed || failed.isTold || failed.version === version) return;
    await host.firstPage;
    host.showProblem({ message: `${title} ${failed.version} did not start, so this is still ${version}.` });
    this.#folder.changeState({ failed: { ...failed, isTold: true } });
  }

  /** This process stays, so that whoever started it still has its output and its exit status. */
  async #relaunch(args: string[]): Promise<never> {
    this.released[Symbol.dispose]();
    const child = new Deno.Command(this.released.program, { args }).spawn();
    onSignals(END_SIGNALS, () => Promise.try(() => child.kill()).catch(() => {}));
    Deno.exit((await child.status).code);
  }
}
