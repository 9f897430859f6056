import type { ComponentChildren } from 'preact';
import { translatorFor } from '../../../platform/i18n/translator.js';
import type { BannerDto } from '../../announcements/banners.service.js';
import type { PortalState } from '../../core/portal-state.service.js';
import type { Visit } from '../../core/visit.js';
import type { NotificationList } from '../../notifications/notifications.service.js';
import { colorRule, htmlDocument } from '../../../platform/html/html.js';
import type { RenderedBody } from '../../../platform/http/rendered-body.js';
import { linkIn, usePage, VisitContext } from './page-context.js';

const SECTIONS = {
  roadmap: '',
  ideas: '/ideas',
  changelog: '/changelog',
  feedback: '/feedback',
  subscribe: '/subscribe',
  notifications: '/notifications',
  account: '/account',
  signIn: '/sign-in',
};
type Section = keyof typeof SECTIONS;

export interface PageContent {
  section: Section;
  /** The section's name if left out. */
  title?: string;
  description?: string;
  script?: string;
  content: ComponentChildren;
}

interface LayoutData {
  banners: BannerDto[];
  inbox: NotificationList;
}

export const offersSignIn = ({ emailSignIn, botSignIn, signInUrl }: PortalState): boolean =>
  emailSignIn || botSignIn || signInUrl !== null;

export function portalDocument(
  visit: Visit,
  { banners, inbox }: LayoutData,
  content: PageContent,
): RenderedBody {
  const { portal } = visit;
  const t = translatorFor(visit.language);
  const title = content.title ?? t(`section.${content.section}`);
  const description = content.description || portal.description;
  const imageUrl = (id: string | null) => id && linkIn(portal, `/uploads/${id}`);
  return htmlDocument({
    t,
    title: `${title} · ${portal.name}`,
    iconUrl: imageUrl(portal.iconId),
    script: content.script,
    colors:
      colorRule(':root', portal.color) +
      banners.map((each) => colorRule(`#banner-${each.id}`, each.banner_color)).join(''),
    head: (
      <>
        <meta name="theme-color" content={portal.color} />
        {/* An iPhone gets pushes only in a page that was added to its Home Screen as an app. */}
        {content.section === 'subscribe' && <meta name="apple-mobile-web-app-capable" content="yes" />}
        <meta property="og:title" content={`${title} · ${portal.name}`} />
        <meta property="og:site_name" content={portal.name} />
        {description && <meta name="description" content={description} />}
        {description && <meta property="og:description" content={description} />}
        {portal.previewImageId && (
          <meta property="og:image" content={`${portal.url}/uploads/${portal.previewImageId}`} />
        )}
        {portal.previewImageId && <meta name="twitter:card" content="summary_large_image" />}
        <link
          rel="alternate"
          type="application/atom+xml"
          title={t('section.roadmap')}
          href={linkIn(portal, '/changes.atom')}
        />
        <link
          rel="alternate"
          type="application/atom+xml"
          title={t('section.changelog')}
          href={linkIn(portal, '/changelog.atom')}
        />
      </>
    ),
    body: (
      <VisitContext.Provider value={visit}>
        <header class="masthead">
          <a class="name" href={linkIn(portal)}>
            {portal.logoId && <img src={imageUrl(portal.logoId) ?? ''} alt="" />}
            <bdi>{portal.name}</bdi>
          </a>
          <Navigation current={content.section} inbox={inbox} />
        </header>
        <main class={content.section === 'roadmap' && !content.title ? undefined : 'narrow'}>
          {banners.map((banner) => (
            <Banner banner={banner} />
          ))}
          <h1 dir="auto">{title}</h1>
          {content.content}
        </main>
        {portal.links.length > 0 && (
          <footer>
            {portal.links.map(({ label, url }) => (
              <a href={url}>{label}</a>
            ))}
          </footer>
        )}
      </VisitContext.Provider>
    ),
  });
}

function Navigation({ current, inbox }: { current: Section; inbox: NotificationList }) {
  const { t, link, portal, person, isSignedIn } = usePage();
  const isShown: Partial<Record<Section, boolean>> = {
    ideas: portal.ideas !== 'off',
    notifications: inbox.notifications.length > 0,
    account: person !== null,
    signIn: !isSignedIn && offersSignIn(portal),
  };
  const sections = (Object.keys(SECTIONS) as Section[]).filter((name) => isShown[name] ?? true);
  return (
    <nav aria-label={t('section.all')}>
      {sections.map((name) => (
        <a href={link(SECTIONS[name])} aria-current={name === current ? 'page' : undefined}>
          {name === 'account' && isSignedIn ? (
            <bdi>{person?.name ?? person?.email ?? t('section.account')}</bdi>
          ) : (
            t(`section.${name}`)
          )}{' '}
          {name === 'notifications' && inbox.unreadCount > 0 && (
            <span class="unread">{inbox.unreadCount}</span>
          )}
        </a>
      ))}
    </nav>
  );
}

function Banner({ banner }: { banner: BannerDto }) {
  const { t, link } = usePage();
  return (
    <div class="banner" id={`banner-${banner.id}`}>
      <p dir="auto">
        <strong>{banner.title}</strong> {banner.message}
      </p>
      {banner.is_dismissible && (
        <form method="post" action={link(`/announcements/${banner.id}/dismiss`)}>
          <button class="quiet" aria-label={t('common.dismiss', { title: banner.title })}>
            ×
          </button>
        </form>
      )}
    </div>
  );
}
