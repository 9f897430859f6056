import { createParamDecorator } from '@nestjs/common';
import { requestOf } from '../../platform/access/access.js';

type Names = Array<[RegExp, string]>;

// Each browser also names those that it descends from, so the order matters.
const BROWSERS: Names = [
  [/Edg\w*\//, 'Edge'],
  [/OPR\//, 'Opera'],
  [/SamsungBrowser/, 'Samsung Internet'],
  [/YaBrowser/, 'Yandex'],
  [/Firefox|FxiOS/, 'Firefox'],
  [/Chrome|CriOS/, 'Chrome'],
  [/Safari/, 'Safari'],
];
const SYSTEMS: Names = [
  [/Android/, 'Android'],
  [/iPhone|iPad/, 'iOS'],
  [/Windows/, 'Windows'],
  [/CrOS/, 'ChromeOS'],
  [/Macintosh/, 'macOS'],
  [/Linux/, 'Linux'],
];
const TYPES: Names = [
  [/iPad/, 'tablet'],
  [/Mobi/, 'mobile'],
  [/Android/, 'tablet'],
  [/^Mozilla/, 'desktop'],
];

/** Just enough for people to tell their devices apart. */
export function describeUserAgent(header = ''): { browser?: string; os?: string; deviceType?: string } {
  const among = (names: Names) => names.find(([pattern]) => pattern.test(header))?.[1];
  return { browser: among(BROWSERS), os: among(SYSTEMS), deviceType: among(TYPES) };
}

/** Programs that open a link to preview or scan it, which is no click. */
export const isRobot = (header = ''): boolean =>
  /bot\b|crawl|spider|preview|scanner|externalhit|whatsapp/i.test(header);

export const UserAgent = createParamDecorator(
  (_: unknown, context) => requestOf(context).headers['user-agent'],
);
