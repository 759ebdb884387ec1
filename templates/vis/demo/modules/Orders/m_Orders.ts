// The screen's hooks.
import { mayLeave, save } from "./m_form.ts";

export const MENU_OVERRIDES = { Orders: { Save: { command: save, state: "normal" } } };

export const onQuit = mayLeave;
