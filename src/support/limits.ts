const MB = 1024 * 1024;

export const LIMITS = {
  markdownBytes: 5 * MB,
  sourceBytes: 5 * MB,
  reportBytes: 200 * MB,
  pictureBytes: 100 * MB,
  picturePixels: 100_000_000,
  /** Lists in Markdown, elements in XML. */
  nesting: 100,
  files: 200_000,
  logLineCharacters: 8000,
};

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / MB)} MB`;
