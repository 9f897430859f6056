import { Api, type Schemas } from './api';
import { banners } from './banners';
import { changelogTab } from './changelog';
import { h, messageOf } from './dom';
import { feedbackTab } from './feedback';
import { ideasTab } from './ideas';
import { translation, type Translation } from './messages';
import { identityOf, logWarning, type Options, optionsOf } from './options';
import { createPanel } from './panel';
import { keepPushOnlyFor } from './push';
import { roadmapTab } from './roadmap';
import { ignoreSecondPresses } from '../../shared/src/second-press';
import { subscribeTab } from './subscribe';
import styles from './widget.css?inline';

declare global {
  interface Window {
    /** For a page on which users sign in and out without a reload. */
    CopperWidget?: { identify: (token: string | null) => void };
  }
}

let shown: HTMLElement | undefined;

async function start(options: Options): Promise<void> {
  const host = document.createElement('copper-widget');
  // What one user has typed or read must be gone before the next one's widget appears.
  shown?.remove();
  shown = host;
  const { siteUser, pushWorker } = options;
  if (siteUser !== undefined && pushWorker) await keepPushOnlyFor(siteUser, pushWorker).catch(report);

  const messages = await fetch(
    `${options.server}/api/widget/messages?language=${encodeURIComponent(options.language)}`,
  );
  Object.assign(translation, ((await messages.json()) as { data: Translation }).data);
  const api = new Api(options);
  const project = await api.getShared<Schemas['ProjectDto']>('');
  if (document.readyState === 'loading')
    await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve));
  if (shown !== host) return;

  const root = h('div', {
    class: `root ${options.isDark ? 'dark' : 'light'} ${options.position.replace('-', ' ')}`,
    lang: translation.language,
    dir: translation.direction,
  });
  root.style.setProperty('--brand', project.color);
  root.style.setProperty('--on-brand', project.text_color);
  ignoreSecondPresses(root);
  // Keys typed in a form must not set off the page's shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup'])
    root.addEventListener(type, (event) => event.stopPropagation());

  // Unlike a style element, a constructed sheet passes the page's Content-Security-Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  const shadow = document.body.appendChild(host).attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(root);

  const context = { api, project };
  const makeTab = {
    feedback: feedbackTab,
    changelog: changelogTab,
    roadmap: roadmapTab,
    ideas: ideasTab,
    subscribe: subscribeTab,
  };
  const tabs = options.features.flatMap((feature) =>
    feature === 'announcements' || (feature === 'ideas' && project.ideas === 'off')
      ? []
      : makeTab[feature](context),
  );
  if (tabs.length > 0) root.append(createPanel(context, tabs));
  if (options.features.includes('announcements')) root.prepend(await banners(api));
}

function install(script: HTMLScriptElement | null): Promise<void> {
  if (!script) throw new Error('Its script tag needs data-pulse-project.');
  const options = optionsOf(script);
  window.CopperWidget = {
    identify: (token) => void start({ ...options, ...identityOf(token ?? null) }).catch(report),
  };
  return start(options);
}

const report = (error: unknown) => logWarning(messageOf(error));

const { currentScript } = document;
try {
  install(
    currentScript instanceof HTMLScriptElement
      ? currentScript
      : document.querySelector('script[data-pulse-project]'),
  ).catch(report);
} catch (error) {
  report(error);
}
