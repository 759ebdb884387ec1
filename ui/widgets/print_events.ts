// An element with the attribute `data-prints-itself` gets these events, in whichever window it is.
export const BEFORE_PRINT = "visbeforeprint";
export const AFTER_PRINT = "visafterprint";
