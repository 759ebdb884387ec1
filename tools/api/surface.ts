/**
 * What programs may rely on: for each path, such as `raccoon/driveForward()[1]`, a set of traits.
 * A later version may add traits, except those that start with `!`, which a program has to supply.
 */
export class Surface {
  readonly traitsByPath = new Map<string, Set<string>>();

  static parse(text: string): Surface {
    const surface = new Surface();
    for (const [path, ...traits] of text.trim().split(/\r?\n/).map((line) => line.split(" "))) {
      for (const trait of traits) surface.add(path, trait);
    }
    return surface;
  }

  add(path: string, trait: string): void {
    if (!this.traitsByPath.has(path)) this.traitsByPath.set(path, new Set());
    this.traitsByPath.get(path)!.add(trait);
  }

  get exportedNames(): string[] {
    const paths = [...this.traitsByPath].filter(([, traits]) => traits.has("exported"));
    return paths.map(([path]) => path.split("/")[1]);
  }

  /** How `later` would break a program that was written against this surface. */
  breaksIn(later: Surface): string[] {
    return [...this.traitsByPath].flatMap(([path, traits]) => {
      const now = later.traitsByPath.get(path) ?? new Set<string>();
      const isWidened = (trait: string): boolean => trait.startsWith("takes:") && now.has("takes:unknown");
      const lost = [...traits.difference(now)].filter((trait) => !trait.startsWith("!") && !isWidened(trait));
      const demanded = [...now.difference(traits)].filter((trait) => trait.startsWith("!"));
      return [
        ...lost.map((trait) => `${path} lost ${trait}`),
        ...demanded.map((trait) => `${path} now needs ${trait.slice(1)}`),
      ];
    });
  }

  toString(): string {
    return [...this.traitsByPath].map(([path, traits]) => `${path} ${[...traits].sort().join(" ")}\n`).sort()
      .join("");
  }
}
