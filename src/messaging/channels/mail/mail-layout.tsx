import { render } from 'preact-render-to-string';
import { textColorOn } from '../../../format/values/color.js';
import { asParagraphs, htmlOfSpans, textOfSpans, withSpelledLinks } from '../../content/markup.js';
import { shortenText } from '../../content/shorten.js';
import type { OutgoingMessage } from '../outgoing-message.js';

const MAX_SUBJECT = 200;

export function mailLayout(message: OutgoingMessage): { subject: string; text: string; html: string } {
  const { t, brand, title, spans, media, clickUrl, buttons } = message;
  const links = [...(clickUrl ? [[{ text: t('messages.open'), url: clickUrl }]] : []), ...buttons];
  const reason = t('messages.reason', { name: brand.name });
  const footer = [
    { text: t('messages.preferences'), url: message.preferencesUrl },
    { text: t('unsubscribe.button'), url: message.stopUrl },
  ];
  const asLines = (all: Array<{ text: string; url: string }>) =>
    all.map(({ text, url }) => `${text}: ${url}`).join('\n');
  const text = asParagraphs(
    withSpelledLinks(spans),
    media?.url,
    asLines(links.flat()),
    brand.signature && `— ${brand.signature}`,
    `${reason}\n${asLines(footer)}`,
  );
  // Mail programs drop stylesheets, so every style is inline.
  const button = `display:inline-block;margin:4px;padding:10px 18px;border-radius:6px;text-decoration:none;background:${brand.color};color:${textColorOn(brand.color)}`;
  const iconUrl = message.iconUrl ?? brand.iconUrl;
  const html = (
    <html lang={t.language} dir={t.direction}>
      <body style="max-width:600px;margin:0 auto;padding:16px;font:16px/1.5 sans-serif">
        <p>
          {iconUrl && <img src={iconUrl} alt="" height="32" style="vertical-align:middle" />}{' '}
          <b>{brand.name}</b>
        </p>
        {title && (
          <h1 dir="auto" style="font-size:22px">
            {title}
          </h1>
        )}
        {media && (
          <p>
            {media.type === 'image' ? (
              <img src={media.url} alt="" style="max-width:100%" />
            ) : (
              <a href={media.url}>{media.url}</a>
            )}
          </p>
        )}
        <div dir="auto" dangerouslySetInnerHTML={{ __html: htmlOfSpans(spans).replaceAll('\n', '<br>') }} />
        {links.map((row) => (
          <p>
            {row.map(({ text, url }) => (
              <a href={url} style={button}>
                {text}
              </a>
            ))}
          </p>
        ))}
        {brand.signature && <p style="white-space:pre-line">— {brand.signature}</p>}
        <p style="font-size:13px;color:#666">
          {reason}
          {footer.map(({ text, url }) => (
            <>
              {' '}
              <a href={url}>{text}</a>
            </>
          ))}
        </p>
      </body>
    </html>
  );
  return {
    subject: shortenText(title || brand.name, MAX_SUBJECT),
    text: `${textOfSpans(text)}\n`,
    html: `<!doctype html>${render(html)}`,
  };
}
