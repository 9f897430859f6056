import fc from 'fast-check';
import {
  exif,
  extendedWebp,
  GIF,
  gifExtension,
  insert,
  join,
  JPEG,
  jpegSegment,
  PLACE,
  pngChunk,
  riffChunk,
  WEBP_PIXELS,
} from '../../../test/support/images.js';
import { PNG } from '../../../test/support/portal.js';
import { stripMetadata } from './strip-metadata.js';

const AFTER_PNG_HEADER = 33;
const jpegExif = (...args) => jpegSegment(0xe1, 'Exif\0\0', exif(...args));
const JPEG_COLOURS = [
  jpegSegment(0xe2, 'ICC_PROFILE\0\x01\x01profile'),
  jpegSegment(0xee, 'Adobe\0d\0\0\0\0\0'),
];
const PNG_DISPLAY = ['iCCP', 'gAMA', 'cICP', 'tRNS', 'pHYs', 'acTL', 'fcTL', 'fdAT'].map((type) =>
  pngChunk(type, 'data'),
);
const GIF_PROFILE = gifExtension(0xff, 'ICCRGBG1012', 'profile');
const WEBP_DISPLAY = [riffChunk('ICCP', 'profile'), riffChunk('ANIM', Buffer.alloc(6))];
const webpFrame = (...more) =>
  riffChunk('ANMF', Buffer.alloc(16), riffChunk('ALPH', 'alpha'), WEBP_PIXELS, ...more);

/** For each type, a file with every kind of metadata, and what is left of it. */
const CASES = [
  [
    'image/jpeg',
    join(
      JPEG.subarray(0, 2),
      jpegSegment(0xe0, JPEG.subarray(6, 18), [1, 1], 'rgb'),
      jpegSegment(0xe0, 'JFXX\0', PLACE),
      jpegExif(8, PLACE),
      jpegExif(3, PLACE),
      jpegSegment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', PLACE),
      jpegSegment(0xe2, 'MPF\0', PLACE),
      jpegSegment(0xeb, 'JP jumb c2pa', PLACE),
      jpegSegment(0xed, 'Photoshop 3.0\0', JPEG, PLACE),
      'stray bytes\xff\xff',
      ...JPEG_COLOURS,
      insert(JPEG, JPEG.lastIndexOf(join([0xff, 0xda])), jpegSegment(0xfe, PLACE)).subarray(20),
      insert(JPEG, 20, jpegExif(1, PLACE)),
    ),
    insert(JPEG, 20, jpegExif(8), ...JPEG_COLOURS),
  ],
  [
    'image/png',
    join(
      insert(
        insert(PNG, PNG.length - 12, pngChunk('tEXt', PLACE)),
        AFTER_PNG_HEADER,
        pngChunk('eXIf', exif(8, PLACE)),
        ...['tEXt', 'zTXt', 'iTXt', 'tIME', 'caBX', 'prVt'].map((type) => pngChunk(type, PLACE)),
        ...PNG_DISPLAY,
      ),
      PLACE,
    ),
    insert(PNG, AFTER_PNG_HEADER, pngChunk('eXIf', exif(8)), ...PNG_DISPLAY),
  ],
  [
    'image/webp',
    join(
      extendedWebp(
        0x3e,
        ...WEBP_DISPLAY,
        webpFrame(riffChunk('note', PLACE)),
        webpFrame(),
        riffChunk('EXIF', 'Exif\0\0', exif(8, PLACE)),
        riffChunk('XMP ', PLACE),
        riffChunk('C2PA', PLACE),
      ),
      PLACE,
    ),
    extendedWebp(0x3a, ...WEBP_DISPLAY, webpFrame(), webpFrame(), riffChunk('EXIF', exif(8))),
  ],
  [
    'image/gif',
    join(
      insert(
        insert(GIF, GIF.length - 1, gifExtension(0xfe, PLACE, PLACE)),
        19,
        gifExtension(0xff, 'XMP DataXMP', PLACE),
        gifExtension(0xff, 'C2PA_GIF\x01\0\0', PLACE),
        GIF_PROFILE,
      ),
      PLACE,
    ),
    insert(GIF, 19, GIF_PROFILE),
  ],
];

describe.each(CASES)('%s', (type, original, stripped) => {
  test('loses its metadata, and keeps all that is needed to show it', () => {
    expect(stripMetadata(type, original)).toEqual(stripped);
  });

  test('without metadata stays as it is', () => {
    expect(stripMetadata(type, stripped)).toEqual(stripped);
  });

  test('is damaged if it is cut off', () => {
    for (const length of [16, 30, stripped.length - 3])
      expect(stripMetadata(type, stripped.subarray(0, length))).toBeNull();
  });

  test('with any bytes changed is either damaged, or has nothing more to lose once it is stripped', () => {
    const changes = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(changes, (list) => {
        const changed = Buffer.from(original);
        for (const [at, byte] of list) changed[at] = byte;
        const once = stripMetadata(type, changed);
        expect(once && stripMetadata(type, once)).toEqual(once);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

test.each(['BE', 'LE'])('each orientation is kept from a block in the byte order %s', (order) => {
  const strip = (orientation) =>
    stripMetadata('image/jpeg', insert(JPEG, 20, jpegExif(orientation, PLACE, order)));
  for (const turned of [2, 3, 4, 5, 6, 7, 8])
    expect(strip(turned)).toEqual(insert(JPEG, 20, jpegExif(turned)));
  for (const upright of [0, 1, 9]) expect(strip(upright)).toEqual(JPEG);
});

test('an EXIF block that is cut off is dropped, unless its orientation is whole', () => {
  const withBlockOf = (length) =>
    insert(JPEG, 20, jpegSegment(0xe1, 'Exif\0\0', exif(6).subarray(0, length)));
  for (let length = 0; length < 22; length += 1)
    expect(stripMetadata('image/jpeg', withBlockOf(length))).toEqual(JPEG);
  expect(stripMetadata('image/jpeg', withBlockOf(22))).toEqual(withBlockOf(26));
});

test('an upright WebP no longer announces EXIF or XMP', () => {
  const original = extendedWebp(
    0x0c,
    WEBP_PIXELS,
    riffChunk('EXIF', exif(1, PLACE)),
    riffChunk('XMP ', PLACE),
  );
  expect(stripMetadata('image/webp', original)).toEqual(extendedWebp(0, WEBP_PIXELS));
});

test.each([
  [
    'a JPEG with restart markers and padding',
    'image/jpeg',
    insert(JPEG, JPEG.length - 2, '\xff\0\xff\xd0a\xff\xd7b\xff\xff'),
  ],
  ['a simple WebP', 'image/webp', riffChunk('RIFF', 'WEBP', WEBP_PIXELS)],
  ['a GIF without its trailer', 'image/gif', GIF.subarray(0, -1)],
])('%s stays as it is', (_, type, file) => {
  expect(stripMetadata(type, file)).toEqual(file);
});

test.each([
  ['image/jpeg', join(JPEG.subarray(0, 20), [0xff, 0xd9])],
  ['image/png', join(PNG.subarray(0, AFTER_PNG_HEADER), PNG.subarray(-12))],
  ['image/webp', extendedWebp(0)],
  ['image/gif', join(GIF.subarray(0, 19), ';')],
])('%s without a picture is damaged', (type, file) => {
  expect(stripMetadata(type, file)).toBeNull();
});
