const QUERY = /\?[^\s"'<>()?]+/g;
const SIGNATURE = /[?&](?:amp;)?(?:[\w-]*signature|sig|hmac|token)=/i;

/**
 * HTML or Markdown without the queries of its signed addresses. Featurebase signs the addresses of images and
 * attachments anew each hour, so two texts that are the same without them have not been edited.
 */
export const withoutSignatures = (text: string): string =>
  text.replace(QUERY, (query) => (SIGNATURE.test(query) ? '' : query));
