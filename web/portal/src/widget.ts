import { Api, type Schemas } from './api';
import { banners } from './banners';
import { changelogTab } from './changelog';
import { h, messageOf } from './dom';
import { feedbackTab } from './feedback';
import { logWarning, optionsOf } from './options';
import { createPanel } from './panel';
import { roadmapTab } from './roadmap';
import styles from './widget.css?inline';

async function start(script: HTMLScriptElement | null): Promise<void> {
  if (!script) throw new Error('Its script tag needs data-pulse-project.');
  const options = optionsOf(script);
  const api = new Api(options);
  const project = await api.getShared<Schemas['ProjectDto']>('');
  if (document.readyState === 'loading')
    await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve));

  const root = h('div', {
    class: `root ${options.isDark ? 'dark' : 'light'} ${options.position.replace('-', ' ')}`,
  });
  root.style.setProperty('--brand', project.color);
  root.style.setProperty('--on-brand', project.text_color);
  // Keys typed in a form must not set off the page's shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup'])
    root.addEventListener(type, (event) => event.stopPropagation());

  // Unlike a style element, a constructed sheet passes the page's Content-Security-Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  const shadow = document.body
    .appendChild(document.createElement('copper-widget'))
    .attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(root);

  const makeTab = {
    feedback: () => feedbackTab(api, project.name),
    changelog: () => changelogTab(api),
    roadmap: () => roadmapTab(api, project.url),
  };
  const tabs = options.features.flatMap((feature) => (feature === 'announcements' ? [] : makeTab[feature]()));
  if (tabs.length > 0) root.append(createPanel(project, tabs));
  if (options.features.includes('announcements')) root.prepend(await banners(api));
}

const { currentScript } = document;
start(
  currentScript instanceof HTMLScriptElement
    ? currentScript
    : document.querySelector('script[data-pulse-project]'),
).catch((error: unknown) => logWarning(messageOf(error)));
