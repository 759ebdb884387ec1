// Screens that say something.
import { nameArgumentsOrWarn } from "../../arguments.ts";
import { UIScreen } from "../ui_screen.ts";
import type { ButtonStyle, Widget } from "../../../io/widget_data.ts";
import { Button, HintBox, ProgressBar, ProgressSpinner, StatusBadge, StatusIcon } from "../widgets/mod.ts";
import { dialog, headline } from "./dialog.ts";

export interface MessageOptions {
  title?: string;
  message?: string;
  /** The default is "OK". */
  buttonLabel?: string;
  iconName?: string;
  iconColor?: string;
}

/**
 * A message with one button.
 *
 * @example
 * ```ts
 * new MessageScreen("Done", "All poms are collected.", { iconName: "check_circle" });
 * ```
 */
export class MessageScreen extends UIScreen<void> {
  override title = "Message";
  override primaryButtonId = "ok";
  message = "";
  buttonLabel = "OK";
  iconName = "info";
  iconColor = "blue";

  constructor(title: string, message: string, options?: MessageOptions);
  constructor(options: MessageOptions);
  constructor(...args: unknown[]) {
    super();
    Object.assign(
      this,
      nameArgumentsOrWarn(
        "MessageScreen",
        ["title", "message", "buttonLabel", "iconName", "iconColor"],
        args,
      ),
    );
    this.on("click", "ok", () => this.close());
  }

  build(): Widget {
    return dialog(
      [StatusIcon(this.iconName, { color: this.iconColor }), headline(this.message || this.title)],
      [Button("ok", this.buttonLabel)],
    );
  }
}

export interface ConfirmOptions extends Omit<MessageOptions, "buttonLabel"> {
  confirmLabel?: string;
  cancelLabel?: string;
  confirmStyle?: ButtonStyle;
}

export interface ConfirmResult {
  confirmed: boolean;
}

/**
 * A question with two answers. The robot's button confirms.
 *
 * @example
 * ```ts
 * new ConfirmScreen("Reset", "Forget the calibration?", { confirmLabel: "Yes, reset" });
 * ```
 */
export class ConfirmScreen extends UIScreen<ConfirmResult> {
  override title = "Confirm";
  override primaryButtonId = "confirm";
  message = "";
  confirmLabel = "Confirm";
  cancelLabel = "Cancel";
  confirmStyle: ButtonStyle = "success";
  iconName = "help";
  iconColor = "amber";

  constructor(title: string, message: string, options?: ConfirmOptions);
  constructor(options: ConfirmOptions);
  constructor(...args: unknown[]) {
    super();
    const names = [
      "title",
      "message",
      "confirmLabel",
      "cancelLabel",
      "confirmStyle",
      "iconName",
      "iconColor",
    ];
    Object.assign(this, nameArgumentsOrWarn("ConfirmScreen", names, args));
    for (const id of ["confirm", "cancel"]) {
      this.on("click", id, () => this.close({ confirmed: id === "confirm" }));
    }
  }

  build(): Widget {
    return dialog([
      StatusIcon(this.iconName, { color: this.iconColor }),
      headline(this.message || this.title),
    ], [
      Button("cancel", this.cancelLabel, { style: "secondary" }),
      Button("confirm", this.confirmLabel, { style: this.confirmStyle }),
    ]);
  }
}

export interface ProgressOptions {
  message?: string;
  title?: string;
  showSpinner?: boolean;
  /** By default, the bar appears once `progress` is above 0. */
  showProgress?: boolean;
  progress?: number;
}

/**
 * Says that work is under way. Change `message` and `progress`, from 0 to 100, and call `refresh()`.
 *
 * @example
 * ```ts
 * new ProgressScreen("Testing the motors", { showProgress: true });
 * ```
 */
export class ProgressScreen extends UIScreen<void> {
  override title = "Working";
  message = "Please wait";
  showSpinner = true;
  showProgress: boolean | undefined;
  progress = 0;

  constructor(message?: string, options?: ProgressOptions);
  constructor(options: ProgressOptions);
  constructor(...args: unknown[]) {
    super();
    Object.assign(
      this,
      nameArgumentsOrWarn(
        "ProgressScreen",
        ["message", "showSpinner", "showProgress", "progress", "title"],
        args,
      ),
    );
  }

  build(): Widget {
    return dialog([
      this.showSpinner && ProgressSpinner({ size: 80 }),
      headline(this.message),
      (this.showProgress ?? this.progress > 0) && ProgressBar(this.progress),
    ]);
  }
}

export interface StatusOptions extends Omit<MessageOptions, "buttonLabel"> {
  /** A second, short line. */
  status?: string;
  statusColor?: string;
}

/**
 * Shows a state. It has no button, so `display` it.
 *
 * @example
 * ```ts
 * new StatusScreen("Robot ready", { iconName: "rocket_launch", iconColor: "green", status: "All set" });
 * ```
 */
export class StatusScreen extends UIScreen<void> {
  override title = "Status";
  message = "";
  iconName = "info";
  iconColor = "blue";
  status = "";
  statusColor: string | undefined;

  constructor(message: string, options?: StatusOptions);
  constructor(options: StatusOptions);
  constructor(...args: unknown[]) {
    super();
    const names = ["message", "iconName", "iconColor", "status", "statusColor", "title"];
    Object.assign(this, nameArgumentsOrWarn("StatusScreen", names, args));
  }

  build(): Widget {
    return dialog([
      StatusIcon(this.iconName, { color: this.iconColor }),
      headline(this.message),
      this.status && StatusBadge(this.status, { color: this.statusColor ?? this.iconColor }),
    ]);
  }
}

/**
 * Waits for the robot's own button. A touch does not end it.
 *
 * @example
 * ```ts
 * new WaitForButtonScreen("Put the robot in the start box", { iconName: "sports_score" });
 * ```
 */
export class WaitForButtonScreen extends UIScreen<void> {
  override title = "Ready?";
  message = "Waiting for the button";
  iconName = "touch_app";
  iconColor = "amber";

  constructor(message?: string, options?: Omit<MessageOptions, "buttonLabel">);
  constructor(options: Omit<MessageOptions, "buttonLabel">);
  constructor(...args: unknown[]) {
    super();
    Object.assign(
      this,
      nameArgumentsOrWarn("WaitForButtonScreen", ["message", "iconName", "iconColor", "title"], args),
    );
    this.on("button_press", () => this.close());
  }

  build(): Widget {
    return dialog(
      [StatusIcon(this.iconName, { color: this.iconColor, animated: true }), headline(this.message)],
      [HintBox("Press the robot's button", { icon: "radio_button_checked", style: "prominent" })],
    );
  }
}
