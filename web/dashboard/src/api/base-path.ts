/** The path under which Copper is served, such as `/copper`, which the server writes into the page. */
export const BASE_PATH = document.documentElement.dataset.basePath ?? '';
