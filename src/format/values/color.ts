/** Black or white, whichever stands out more on a `#rrggbb` colour. One of them always meets WCAG's 4.5 to 1. */
export function textColorOn(color: string): string {
  const luminance = [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
    const channel = parseInt(color.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
    return sum + weight * (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
  }, 0);
  return luminance > 0.179 ? '#000000' : '#ffffff';
}

/** Of a portal and of messages, until a site chooses its own. */
export const DEFAULT_COLOR = '#a84a18';
