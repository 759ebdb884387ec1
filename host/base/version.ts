export const DENKIT_VERSION = "0.2.0";
