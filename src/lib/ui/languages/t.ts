import { page } from '$app/state';
import { translator, type Translate } from '$lib/domain/languages/wording';

/** A message in the page's language. On the server, this works while a component renders. */
export const t: Translate = (english, values) => translator(page.data.wording)(english, values);
