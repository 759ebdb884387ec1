// A screen's launcher and the uninstaller are a few lines that start the app's one file. They hold no
// version of their own, so replacing that file upgrades all of them at once.
import { shellQuote } from "../base/programs.ts";

export type System = "linux" | "darwin" | "windows";

export const UNINSTALLER = "Uninstaller";
/** As first argument, these make a released app uninstall, stop or update itself. */
export const UNINSTALL_FLAG = "--vis-uninstall";
export const STOP_FLAG = "--vis-stop";
export const UPDATE_FLAG = "--vis-update";

export function programName(name: string, system: System): string {
  return system === "windows" ? `${name}.exe` : name;
}

export function launcherName(name: string, system: System): string {
  return system === "windows" ? `${name}.cmd` : name;
}

/** A script that starts the app beside it with `argument`, and then its own arguments. */
export function launcherScript(title: string, argument: string, system: System): string {
  if (system === "windows") {
    const text = (word: string) => word.replaceAll("%", "%%");
    // cmd reads a line at a time, and the uninstaller's file is gone after the one that starts the app.
    const start = `"%~dp0${text(title)}.exe" "${text(argument)}" %* && exit /b 0 || exit /b 1`;
    return `@echo off\r\nchcp 65001 >nul\r\n${start}\r\n`;
  }
  return `#!/bin/sh
self=$0
[ -L "$self" ] && self=$(PATH=/usr/bin:/bin:$PATH readlink -f "$self")
case $self in */*) ;; *) self=./$self ;; esac
exec "\${self%/*}"/${shellQuote(title)} ${shellQuote(argument)} "$@"
`;
}
