// What crosses between a mission and whoever shows its screens. All of it is plain JSON.

/** What the touchscreen shows. */
export interface ScreenState {
  title: string;
}

/** Something that the operator did on the touchscreen. */
export interface ScreenEvent {
  action: string;
}
