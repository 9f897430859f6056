import { savePreference } from '../shell/preferences';
import { useSections } from '../shell/sections';
import { Dialog } from '../ui/dialogs';
import { Checkbox } from '../ui/forms';
import { areSingleKeysOn, COMMAND_KEY } from './shortcuts';

const EVERYWHERE = {
  [`${COMMAND_KEY} K`]: 'Search and commands',
  C: 'New item',
  J: 'Next card or row',
  K: 'Previous card or row',
  E: "Edit, on an item's page",
  '?': 'This list',
};

const ON_THE_ROADMAP = {
  X: 'Select the item',
  [`${COMMAND_KEY} A`]: 'Select all that are shown',
  Esc: 'Clear the selection',
  S: 'Set the status',
  P: 'Set the priority',
  A: 'Set the assignee',
  I: 'Assign to yourself',
  L: 'Set the category',
  T: 'Set the target date',
  'Shift ↑ ↓': 'Move the card up or down',
  'Shift ← →': 'Move it to another column',
};

export function ShortcutsDialog({ onClose }: { onClose: () => void }) {
  const goTo = Object.fromEntries(useSections().map(({ key, label }) => [`G ${key.toUpperCase()}`, label]));
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <Checkbox
        label="Use shortcuts without Ctrl or ⌘"
        defaultChecked={areSingleKeysOn()}
        onChange={({ target }) => savePreference('shortcuts', target.checked ? null : 'off')}
      />
      {Object.entries({ Everywhere: EVERYWHERE, 'On the roadmap': ON_THE_ROADMAP, 'Go to': goTo }).map(
        ([heading, shortcuts]) => (
          <section key={heading} className="stack tight">
            <h3>{heading}</h3>
            <dl className="shortcuts">
              {Object.entries(shortcuts).map(([keys, action]) => (
                <div key={keys}>
                  <dt>{action}</dt>
                  <dd>
                    <kbd>{keys}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ),
      )}
    </Dialog>
  );
}
