import { useState } from 'react';
import { pluralize } from '../ui/format';
import { Icon } from '../ui/Icon';
import { droppedFiles } from './dropped-files';

export function DropZone({ count, onFiles }: { count: number; onFiles: (files: File[]) => void }) {
  const [isOver, setOver] = useState(false);
  return (
    <label
      className={isOver ? 'dropzone over' : 'dropzone'}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        void droppedFiles(event.dataTransfer).then(onFiles);
      }}
    >
      <Icon name="upload" />
      <strong>
        {count > 0
          ? `${pluralize(count, 'file')} chosen. Drop others to replace them`
          : 'Drop files or a folder here, or choose files'}
      </strong>
      <span className="muted">
        An export of Jira, Linear, Trello, Asana, GitHub, GitLab, Notion or a feedback board, Markdown pages,
        CSV, .xlsx, or a zip of them. Up to 10 MiB, or more if Copper exported them.
      </span>
      <input
        className="unseen"
        type="file"
        multiple
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          // Without this, choosing the same file again after fixing it would not fire a change event.
          target.value = '';
        }}
      />
    </label>
  );
}
