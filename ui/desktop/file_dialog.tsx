// The browser's own pickers give no paths, and server functions need paths.
import { useEffect, useRef, useState } from "preact/hooks";
import type { FolderListing } from "../../host/desktop/protocol.ts";
import { askYesNo } from "./message_box.tsx";
import { callHost } from "./state.ts";
import { SubRoot } from "./sub_root.tsx";

export interface FileDialogOptions {
  title?: string;
  /** Where to start. The default is the folder of last time, or else the user's home. */
  folder?: string;
  /** Such as `["csv", "txt"]`. A name that is saved without any extension gets the first. */
  extensions?: string[];
  /** The name to offer. */
  name?: string;
}

type Mode = "open" | "save" | "folder";

const ACTIONS = { open: "Open", save: "Save", folder: "Choose" };
let lastFolder: string | undefined;

/** The path of an existing file that the user chose, or null. */
export function openFileDialog(options?: FileDialogOptions): Promise<string | null> {
  return choosePath("open", { title: "Open file", ...options });
}

/** The path to save to, or null. The user has agreed to replace a file that is there. */
export function saveFileDialog(options?: FileDialogOptions): Promise<string | null> {
  return choosePath("save", { title: "Save file", ...options });
}

export function openFolderDialog(
  options?: Pick<FileDialogOptions, "title" | "folder">,
): Promise<string | null> {
  return choosePath("folder", { title: "Choose folder", ...options });
}

async function choosePath(mode: Mode, options: FileDialogOptions): Promise<string | null> {
  let chosen: string | null = null;
  const body = (popup: SubRoot) => {
    const onDone = (path: string | null) => {
      chosen = path;
      popup.close();
    };
    return <FileBrowser {...options} mode={mode} onDone={onDone} />;
  };
  await new SubRoot(body, { title: options.title, modal: true }).closed;
  return chosen;
}

function FileBrowser(props: FileDialogOptions & { mode: Mode; onDone(path: string | null): void }) {
  const { mode, onDone, folder = lastFolder } = props;
  const endings = (props.extensions ?? []).map((ending) => `.${ending.replace(/^\*?\./, "").toLowerCase()}`);
  const [listing, setListing] = useState<FolderListing>();
  const [complaint, setComplaint] = useState("");
  const nameInput = useRef<HTMLInputElement>(null);

  async function enter(path: string | undefined): Promise<boolean> {
    const found = await callHost("listFolder", path).catch(() => undefined);
    setComplaint(
      !found ? `${path} cannot be opened.` : found.isCut ? "Only some of this folder's files show." : "",
    );
    if (found) setListing(found);
    return found !== undefined;
  }
  useEffect(() => void enter(folder).then((isShown) => isShown || enter(undefined)), []);

  async function accept(name: string): Promise<void> {
    if (!listing || (name === "" && mode !== "folder")) return;
    let { path, kind } = await callHost("inspectPath", listing.path, name);
    if (kind === "folder" && name !== "") {
      if (await enter(path) && nameInput.current?.value === name) nameInput.current.value = props.name ?? "";
      return;
    }
    if (mode === "save" && endings.length > 0 && !/\.[^.\\/]+$/.test(name)) {
      ({ path, kind } = await callHost("inspectPath", listing.path, name + endings[0]));
    }
    const fits = mode === "folder"
      ? kind === "folder"
      : kind === "file" || (mode === "save" && kind === "new");
    if (!fits) return setComplaint(mode === "save" ? `${path} cannot be written.` : `${path} was not found.`);
    const replaces = mode === "save" && kind === "file";
    if (replaces && !await askYesNo(undefined, "Replace file", `${path} exists. Replace it?`)) return;
    lastFolder = listing.path;
    onDone(path);
  }

  const isOffered = (name: string) =>
    mode !== "folder" &&
    (endings.length === 0 || endings.some((ending) => name.toLowerCase().endsWith(ending)));
  const entries = listing?.entries.filter(({ name, isFolder }) => isFolder || isOffered(name)) ?? [];
  const pick = (name: string) => {
    if (mode !== "save" || entries.some((entry) => entry.name === name && !entry.isFolder)) {
      nameInput.current!.value = name;
    }
  };
  return (
    <form
      class="vis-files"
      onSubmit={(event) => {
        event.preventDefault();
        accept(nameInput.current!.value.trim());
      }}
    >
      <div>
        <button type="button" disabled={!listing?.parent} onClick={() => enter(listing!.parent!)}>Up</button>
        <output aria-label="Folder">{listing?.path}</output>
      </div>
      <select
        key={listing?.path}
        size={12}
        aria-label="Files"
        onChange={(event) => pick(event.currentTarget.value)}
        onDblClick={(event) => event.currentTarget.value && accept(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          nameInput.current!.focus();
          accept(event.currentTarget.value);
        }}
      >
        {entries.map(({ name, isFolder }) => (
          <option key={name} value={name}>{isFolder ? `${name}/` : name}</option>
        ))}
      </select>
      <label>
        Name{" "}
        <input ref={nameInput} defaultValue={props.name} autofocus autocomplete="off" spellcheck={false} />
      </label>
      <div class="vis-box-buttons">
        <span role="alert">{complaint}</span>
        <button type="submit" disabled={!listing}>{ACTIONS[mode]}</button>
        <button type="button" onClick={() => onDone(null)}>Cancel</button>
      </div>
    </form>
  );
}
