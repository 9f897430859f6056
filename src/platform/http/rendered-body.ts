export interface RenderedBody {
  mediaType: string;
  text: string | Buffer;
  headers?: Record<string, string>;
}
