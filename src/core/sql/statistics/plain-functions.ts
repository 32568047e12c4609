// The functions that may stand in a query that is answered from statistics. Each gives one value for one row, and
// always the same for the same arguments. A function that is not listed only costs the query its shortcut.
import { functionName } from '../dialect/tree';
import type { Expression } from '../dialect/tree';
import { Helper } from '../macros';

const NUMBERS = `abs add bigint boolean cbrt ceil ceiling divide double exp float floor greatest int isfinite isinf isnan
  isnotnull isnull least ln log log10 log2 mod multiply nullif pi pow power round sign sqrt subtract trunc typeof`;
const TEXTS = `concat concat_ws contains ends_with format lcase left len length like_escape lower lpad ltrim prefix
  printf regexp_extract regexp_full_match regexp_matches regexp_replace replace right rpad rtrim split_part starts_with
  string_split substr substring suffix trim ucase upper`;
const DATES = `bucket date_add date_diff date_part date_sub date_trunc datediff datepart day dayname dayofmonth dayofweek
  dayofyear epoch epoch_ms epoch_ns epoch_us hour isodow make_date make_timestamp minute month monthname now quarter
  second strftime strptime time_bucket timezone to_date to_datetime to_days to_hours to_microseconds to_milliseconds
  to_minutes to_months to_quarters to_seconds to_time to_timestamp to_weeks to_years today week weekday year`;

const NAMES = new Set([...[NUMBERS, TEXTS, DATES].join(' ').split(/\s+/), ...Object.values(Helper)]);

/** Any schema but `main` is the receiver of a call such as `x.abs()`, which hides a column from the tree. */
export const isPlainFunction = (node: Expression): boolean =>
  node.class === 'FUNCTION' &&
  (!node.schema || node.schema === 'main') &&
  (node.is_operator === true || NAMES.has(functionName(node)));
