// DuckDB's optimised plan.

/** The parts of json_serialize_plan's output that are used here. Every number is kept as text. */
export interface PlanNode {
  type: string;
  name?: string;
  children?: PlanNode[];
  expressions?: PlanNode[];
  column_indexes?: { index: string }[];
  index?: string;
  return_type?: { id: string };
  value?: { type: { id: string }; is_null: boolean; value?: unknown };
  left?: PlanNode;
  right?: PlanNode;
  child?: PlanNode;
  input?: PlanNode;
  lower?: PlanNode;
  upper?: PlanNode;
  lower_inclusive?: boolean;
  upper_inclusive?: boolean;
  /** The columns of its input that a filter passes on. Absent or empty for all. */
  projection_map?: string[];
  groups?: PlanNode[];
  orders?: { type: string; null_order: string; expression: PlanNode }[];
  limit?: string;
  offset?: string;
}
