export const DENKIT_VERSION = "0.1.0";
