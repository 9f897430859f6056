import type { ComponentChildren } from 'preact';
import type { BannerDto } from '../../announcements/banners.service.js';
import { textColorOn } from '../../core/color.js';
import type { PortalState } from '../../core/portal-state.service.js';
import type { RenderedBody } from '../../core/cached-response.js';
import type { NotificationsDto } from '../../notifications/notification.dto.js';
import { htmlDocument } from './html.js';

const SECTIONS = {
  roadmap: { label: 'Roadmap', path: '' },
  changelog: { label: 'Changelog', path: '/changelog' },
  feedback: { label: 'Feedback', path: '/feedback' },
  subscribe: { label: 'Subscribe', path: '/subscribe' },
  notifications: { label: 'Notifications', path: '/notifications' },
};

export interface PageContent {
  section: keyof typeof SECTIONS;
  /** The section's name if left out. */
  title?: string;
  description?: string;
  content: ComponentChildren;
}

interface LayoutData {
  portal: PortalState;
  banners: BannerDto[];
  inbox: NotificationsDto | null;
}

const colorRule = (selector: string, color: string) =>
  `${selector}{--brand:${color};--on-brand:${textColorOn(color)}}`;

export function portalDocument({ portal, banners, inbox }: LayoutData, content: PageContent): RenderedBody {
  const home = portal.path;
  const title = content.title ?? SECTIONS[content.section].label;
  const sections = Object.entries(SECTIONS).filter(
    ([name]) => name !== 'notifications' || inbox?.notifications.length,
  );
  return htmlDocument({
    title: `${title} · ${portal.name}`,
    colors:
      colorRule(':root', portal.color) +
      banners.map((each) => colorRule(`#banner-${each.id}`, each.banner_color)).join(''),
    head: (
      <>
        <meta name="theme-color" content={portal.color} />
        <meta property="og:title" content={`${title} · ${portal.name}`} />
        {content.description && <meta name="description" content={content.description} />}
        <link rel="alternate" type="application/atom+xml" title="Roadmap" href={`${home}/changes.atom`} />
        <link rel="alternate" type="application/atom+xml" title="Changelog" href={`${home}/changelog.atom`} />
      </>
    ),
    body: (
      <>
        <header class="masthead">
          <a class="name" href={home}>
            {portal.name}
          </a>
          <nav aria-label="Sections">
            {sections.map(([name, { label, path }]) => (
              <a href={home + path} aria-current={name === content.section ? 'page' : undefined}>
                {label}{' '}
                {name === 'notifications' && !!inbox?.unreadCount && (
                  <span class="unread">{inbox.unreadCount}</span>
                )}
              </a>
            ))}
          </nav>
        </header>
        <main class={content.section === 'roadmap' && !content.title ? undefined : 'narrow'}>
          {banners.map((banner) => (
            <Banner home={home} banner={banner} />
          ))}
          <h1 dir="auto">{title}</h1>
          {content.content}
        </main>
      </>
    ),
  });
}

function Banner({ home, banner }: { home: string; banner: BannerDto }) {
  return (
    <div class="banner" id={`banner-${banner.id}`}>
      <p>
        <strong>{banner.title}</strong> {banner.message}
      </p>
      {banner.is_dismissible && (
        <form method="post" action={`${home}/announcements/${banner.id}/dismiss`}>
          <button class="quiet" aria-label={`Dismiss: ${banner.title}`}>
            ×
          </button>
        </form>
      )}
    </div>
  );
}
