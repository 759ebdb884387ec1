import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

/** A line of a project's file, with the path from the project's root. */
export interface SourcePlace {
  file: string;
  line: number;
}

/** Leads from a bundle's code back to the user's own files. */
export class SourcePlaces {
  private traceMap: TraceMap | undefined;

  constructor(private readonly bundle: { sourceMap: string; sources: Record<string, string> }) {}

  /** Lines count from 1, and columns from 0. */
  at(line: number, column: number): SourcePlace | undefined {
    const found = originalPositionFor(this.traceMap ??= new TraceMap(this.bundle.sourceMap), {
      line,
      column,
    });
    const file = found.source && decodeURIComponent(found.source.replace(/%(?![0-9A-F]{2})/gi, "%25"));
    const isOwn = file && file in this.bundle.sources && !file.includes("node_modules/");
    return isOwn ? { file, line: found.line! } : undefined;
  }
}
