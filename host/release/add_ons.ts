// What a native add-on is built for, as its first bytes tell.
import { readAt } from "../base/files.ts";

/** In npm's words. */
export interface Platform {
  os: "linux" | "darwin" | "win32";
  cpu: string;
}

const HEAD_BYTES = 1024;
const ELF_MACHINES: Record<number, string> = { 0x3e: "x64", 0xb7: "arm64" };
const PE_MACHINES: Record<number, string> = { 0x8664: "x64", 0xaa64: "arm64" };
const MACH_MACHINES: Record<number, string> = { 0x01000007: "x64", 0x0100000c: "arm64" };

/** For a target such as `x86_64-pc-windows-msvc`. */
export function platformOfTarget(target: string): Platform {
  const os = target.includes("windows") ? "win32" : target.includes("darwin") ? "darwin" : "linux";
  return { os, cpu: target.startsWith("aarch64") ? "arm64" : "x64" };
}

/** A file for every Mac has no `cpu`, and one that is no program has no `os` either. */
export function platformOfAddOn(path: string): Partial<Platform> {
  using file = Deno.openSync(path);
  const head = new Uint8Array(HEAD_BYTES);
  head.set(readAt(file, 0, HEAD_BYTES));
  const [view, magic] = [new DataView(head.buffer), head.subarray(0, 4).toHex()];
  if (magic === "7f454c46") return { os: "linux", cpu: ELF_MACHINES[view.getUint16(18, true)] ?? "other" };
  if (magic === "cffaedfe") return { os: "darwin", cpu: MACH_MACHINES[view.getUint32(4, true)] ?? "other" };
  if (magic === "cafebabe") return { os: "darwin" };
  if (!magic.startsWith("4d5a")) return {};
  const machineAt = Math.min(view.getUint32(0x3c, true) + 4, HEAD_BYTES - 2);
  return { os: "win32", cpu: PE_MACHINES[view.getUint16(machineAt, true)] ?? "other" };
}

export function usesNodeApi(path: string): boolean {
  return /napi_(register_module_v1|module_register)/.test(
    new TextDecoder("latin1").decode(Deno.readFileSync(path)),
  );
}
