import { S, type Schemas, urlOf } from '../api/client';
import { upload } from '../imports/upload';
import type { useSitePath } from '../sites/queries';
import { number } from '../ui/format';
import { TextField } from '../ui/forms';

export type SitePath = ReturnType<typeof useSitePath>;

export const IMAGE_TYPES = 'image/png,image/jpeg,image/gif,image/webp';

export const imageUrl = ({ team, site }: SitePath, id: string): string =>
  urlOf(`${S}/uploads/{id}`, { team, site, id });

/** Gives the ids of the stored images. */
export async function uploadImages({ team, site }: SitePath, files: File[]): Promise<string[]> {
  if (files.length === 0) return [];
  const { uploads } = await upload<Schemas['UploadsDto']>(urlOf(`${S}/uploads`, { team, site }), files);
  return uploads.map(({ id }) => id);
}

export const ImagesField = () => (
  <TextField label="Images" name="files" type="file" accept={IMAGE_TYPES} multiple />
);

export function Attachments({ path, of }: { path: SitePath; of: Schemas['UploadDto'][] }) {
  if (of.length === 0) return null;
  return (
    <div className="row images">
      {of.map(({ id, name, mediaType, size }) =>
        !mediaType.startsWith('image/') ? (
          <a key={id} className="submitted" href={imageUrl(path, id)} download>
            {name} ({number(Math.ceil(size / 1024))} KiB)
          </a>
        ) : (
          <a key={id} href={imageUrl(path, id)} target="_blank" rel="noreferrer">
            <img src={imageUrl(path, id)} alt={name} loading="lazy" />
          </a>
        ),
      )}
    </div>
  );
}
