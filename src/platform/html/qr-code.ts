export interface QrStyle {
  color?: string;
  /** A data URL. Only an SVG shows it. */
  logo?: string;
}

/** The highest error correction leaves room for a logo that covers the middle. */
const optionsOf = ({ color = '#000000', logo }: QrStyle) => ({
  errorCorrectionLevel: logo ? ('H' as const) : ('M' as const),
  color: { dark: color, light: '#ffffff' },
});

export async function qrCodeSvg(text: string, style: QrStyle = {}): Promise<string> {
  const svg = await (await import('qrcode')).toString(text, { ...optionsOf(style), type: 'svg' });
  if (!style.logo) return svg;
  const logo = `<rect x="39%" y="39%" width="22%" height="22%" fill="#fff"/><image x="40.5%" y="40.5%" width="19%" height="19%" href="${style.logo}"/>`;
  return svg.replace('</svg>', () => `${logo}</svg>`);
}

export async function qrCodePng(text: string, style: QrStyle): Promise<Buffer> {
  return (await import('qrcode')).toBuffer(text, { ...optionsOf(style), scale: 12 });
}

export const qrCodeUrl = async (text: string): Promise<string> =>
  `data:image/svg+xml;base64,${Buffer.from(await qrCodeSvg(text)).toString('base64')}`;
