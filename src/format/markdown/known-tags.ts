export const SAFE_TAGS = (
  'a abbr b bdi blockquote br caption cite code dd del details div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i ' +
  'img ins kbd li mark ol p pre q rp rt ruby s samp section small span strike strong sub summary sup table tbody td ' +
  'tfoot th thead time tr tt u ul var'
).split(' ');

/** These tags are left out, and their content is shown. */
const DROPPED_TAGS = (
  'article aside audio big body button center col colgroup font footer form head header html label link main meta ' +
  'nav picture source video wbr'
).split(' ');

const KNOWN_TAGS = new Set([...SAFE_TAGS, ...DROPPED_TAGS]);

/** Any other tag, such as `<script>` or the one in `List<String>`, is shown as text. */
export const isKnownTag = (name: string): boolean => KNOWN_TAGS.has(name.toLowerCase());
