// The browser's own pickers give no paths, and server functions need paths.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { FolderListing, Place } from "../../host/desktop/protocol.ts";
import { FileList } from "./file_list.tsx";
import { askYesNo } from "./message_box.tsx";
import { callHost } from "./state.ts";
import { SubRoot } from "./sub_root.tsx";

export interface FileDialogOptions {
  title?: string;
  /** Where to start. The default is the folder of last time, or else the user's home. */
  folder?: string;
  /** Such as `["csv", "txt"]`. A name that is saved without one of them gets the first. */
  extensions?: string[];
  /** The name to offer. */
  name?: string;
}

type Mode = "open" | "openSeveral" | "save" | "folder";

const ACTIONS = { open: "Open", openSeveral: "Open", save: "Save", folder: "Choose" };
let lastFolder: string | undefined;

/** The path of an existing file that the user chose, or null. With `multiple`, the paths of one or more. */
export function openFileDialog(options?: FileDialogOptions & { multiple?: false }): Promise<string | null>;
export function openFileDialog(options?: FileDialogOptions & { multiple?: true }): Promise<string[] | null>;
export function openFileDialog(
  options?: FileDialogOptions & { multiple?: boolean },
): Promise<string[] | string | null> {
  if (options?.multiple) return choosePaths("openSeveral", { title: "Open files", ...options });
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
  return (await choosePaths(mode, options))?.[0] ?? null;
}

async function choosePaths(mode: Mode, options: FileDialogOptions): Promise<string[] | null> {
  let chosen: string[] | null = null;
  const body = (popup: SubRoot) => {
    const onDone = (paths: string[] | null) => {
      chosen = paths;
      popup.close();
    };
    return <FileBrowser {...options} mode={mode} onDone={onDone} />;
  };
  await new SubRoot(body, { title: options.title, modal: true }).closed;
  return chosen;
}

function FileBrowser(props: FileDialogOptions & { mode: Mode; onDone(paths: string[] | null): void }) {
  const { mode, onDone, folder = lastFolder } = props;
  const endings = (props.extensions ?? []).map((ending) => `.${ending.replace(/^\*?\./, "").toLowerCase()}`);
  const hasEnding = (name: string) =>
    endings.length === 0 || endings.some((ending) => ending === ".*" || name.toLowerCase().endsWith(ending));
  const [listing, setListing] = useState<FolderListing>();
  const [places, setPlaces] = useState<Place[]>([]);
  const [chosen, setChosen] = useState<string[]>([]);
  const [complaint, setComplaint] = useState("");
  const [isNamingFolder, setNamingFolder] = useState(false);
  const nameInput = useRef<HTMLInputElement>(null);
  const state = useRef({ isAccepting: false, entering: Promise.resolve(true) }).current;
  const entries = useMemo(
    () => listing?.entries.filter(({ name, isFolder }) => isFolder || (mode !== "folder" && hasEnding(name))),
    [listing],
  ) ?? [];
  const filesAmong = (names: string[]) => {
    const wanted = new Set(names);
    return entries.filter(({ name, isFolder }) => !isFolder && wanted.has(name)).map(({ name }) => name);
  };
  const refuse = (error: Error) => (setComplaint(error.message), false as const);

  function enter(path: string | undefined): Promise<boolean> {
    // In turn, so that the folder that was asked for last is the one that shows.
    return state.entering = state.entering.then(() => callHost("listFolder", path)).then((found) => {
      setComplaint(found.isCut ? "Only some of this folder's files show." : "");
      setListing(found);
      setChosen([]);
      if (mode !== "save" && listing) nameInput.current!.value = "";
      return true;
    }).catch(refuse);
  }
  useEffect(() => {
    enter(folder).then((isShown) => isShown || enter(undefined));
    callHost("listPlaces").then(setPlaces, refuse);
    const input = nameInput.current!;
    input.setSelectionRange(0, endings.length > 0 ? input.value.replace(/\.[a-z]\w*$/i, "").length : -1);
  }, []);

  function pick(names: string[]): void {
    setChosen(names);
    const shown = mode === "save" || names.length > 1 ? filesAmong(names) : names;
    if (mode === "save" && shown.length === 0) return;
    nameInput.current!.value = shown.length > 1 ? shown.map((name) => `"${name}"`).join(" ") : shown[0] ?? "";
  }

  async function pathsFor(name: string, { path: here }: FolderListing): Promise<string[] | undefined> {
    const several = filesAmong(chosen);
    if (several.length > 1) {
      const found = await Promise.all(several.sort().map((each) => callHost("inspectPath", here, each)));
      return found.map(({ path }) => path);
    }
    if (name === "" && mode !== "folder") return;
    let found = await callHost("inspectPath", here, name);
    if (found.kind === "folder" && name !== "") {
      if (await enter(found.path) && nameInput.current?.value === name) {
        nameInput.current.value = props.name ?? "";
      }
      return;
    }
    if (mode !== "save") {
      if (found.kind === (mode === "folder" ? "folder" : "file")) return [found.path];
      throw new Error(`${found.path} was not found.`);
    }
    if (!hasEnding(name)) found = await callHost("inspectPath", here, name.replace(/\.$/, "") + endings[0]);
    const { path, kind, whyNotWritable } = found;
    if (whyNotWritable) throw new Error(`${path} cannot be written. ${whyNotWritable}`);
    if (kind === "new" || await askYesNo(undefined, "Replace file", `${path} exists. Replace it?`)) {
      return [path];
    }
  }

  async function accept(name: string): Promise<void> {
    if (!listing || state.isAccepting) return;
    state.isAccepting = true;
    const paths = await pathsFor(name, listing).catch((error) => void refuse(error));
    state.isAccepting = false;
    if (!paths) return;
    lastFolder = listing.path;
    onDone(paths);
  }

  async function makeFolder(name: string | null): Promise<void> {
    const path = name && await callHost("makeFolder", listing!.path, name).catch(refuse);
    if (path === false) return;
    setNamingFolder(false);
    if (path) await enter(path);
    nameInput.current?.focus();
  }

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
        {isNamingFolder ? <FolderNamer onDone={makeFolder} /> : (
          <>
            <output aria-label="Folder">{listing?.path}</output>
            {!mode.startsWith("open") && (
              <button
                type="button"
                disabled={!listing}
                onClick={() => setNamingFolder(true)}
              >
                New folder
              </button>
            )}
          </>
        )}
      </div>
      <section>
        <nav aria-label="Places">
          {places.map(({ name, path }) => (
            <button
              key={path}
              type="button"
              title={path}
              aria-current={path === listing?.path}
              onClick={() => enter(path)}
            >
              {name}
            </button>
          ))}
        </nav>
        <FileList
          key={listing?.path}
          entries={entries}
          chosen={chosen}
          multiple={mode === "openSeveral"}
          onChoose={pick}
          onOpen={(name) => {
            nameInput.current!.focus();
            accept(name);
          }}
        />
      </section>
      <label>
        Name{" "}
        <input
          ref={nameInput}
          defaultValue={props.name}
          autofocus
          autocomplete="off"
          spellcheck={false}
          onInput={() => setChosen([])}
        />
      </label>
      <div class="vis-box-buttons">
        <span role="alert">{complaint}</span>
        <button type="submit" disabled={!listing}>{ACTIONS[mode]}</button>
        <button type="button" onClick={() => onDone(null)}>Cancel</button>
      </div>
    </form>
  );
}

function FolderNamer({ onDone }: { onDone(name: string | null): void }) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current!.focus(), []);
  const create = () => onDone(input.current!.value.trim());
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    // Either key would otherwise end the whole dialog.
    event.preventDefault();
    if (event.key === "Enter") create();
    else onDone(null);
  }
  return (
    <>
      <input
        ref={input}
        aria-label="New folder"
        placeholder="What to call the new folder"
        onKeyDown={onKeyDown}
      />
      <button type="button" onClick={create}>Create</button>
    </>
  );
}
