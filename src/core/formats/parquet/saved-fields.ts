// What Tidescope's own Parquet files record about their columns.

/** In the file's key-value metadata: every `Field`, as JSON. */
export const FIELDS_KEY = 'tidescope.fields';
