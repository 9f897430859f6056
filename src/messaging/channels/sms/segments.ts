/** GSM 03.38. A character of the extension takes two places. */
const BASIC = /^[\n\r -_a-z£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà]*$/;
const EXTENSION = /[\f^{}\\[~\]|€]/g;

/** How many parts a text is billed as. */
export function countSmsSegments(text: string): number {
  const places = text.replace(EXTENSION, '  ');
  if (BASIC.test(places)) return places.length <= 160 ? 1 : Math.ceil(places.length / 153);
  return text.length <= 70 ? 1 : Math.ceil(text.length / 67);
}
