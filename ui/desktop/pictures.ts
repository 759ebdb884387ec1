/** The address of a file in `Icons/`. The extension may be left out. */
export function iconUrl(name: string): string {
  return pictureUrl("Icons", name);
}

/** The address of a file in `Images/`: the one of that name, else the first that starts with it. */
export function imageUrl(name: string): string {
  return pictureUrl("Images", name);
}

function pictureUrl(folder: string, name: string): string {
  return `/${folder}/${name.split("/").map(encodeURIComponent).join("/")}`;
}
