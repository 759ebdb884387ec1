import type { Released } from "../../host/release/released.ts";
import { fetchUpdate } from "../../host/release/update/fetch_update.ts";
import { installReadyUpdate } from "../../host/release/update/switch_version.ts";

/** `<Title> --vis-update`. A running copy is asked to close, and may refuse. */
export async function updateNow(released: Released): Promise<void> {
  const { title, version } = released.registry;
  const offer = await fetchUpdate(released, { isAsked: true });
  const installed = offer && await installReadyUpdate(released, "ask");
  console.log(
    installed ? `Updated ${title} from ${version} to ${installed}` : `${title} ${version} is up to date`,
  );
  if (installed && offer.note) console.log(offer.note);
}
