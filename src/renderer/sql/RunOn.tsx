import type { ReactNode } from 'react';
import { serverAt, serverWithRole } from '../../core/model/kinds';
import { useApp } from '../state/store';
import { t } from '../text/text';
import { Select, SelectField } from '../ui/controls';
import { show } from '../ui/overlays';

const ADD = 'add';

interface Props {
  /** A Spark address; absent for this computer. */
  value: string | undefined;
  onChange(spark: string | undefined): void;
  labelled?: boolean;
}

export function RunOn({ value, onChange, labelled }: Props): ReactNode {
  const saved = useApp((state) => state.connections).filter(({ location }) => serverAt(location, 'cluster'));
  const clusters = new Map([
    ...(value ? [[value, value] as const] : []),
    ...saved.map(({ location, name }) => [location, name] as const),
  ]);
  async function choose(chosen: string | undefined): Promise<void> {
    if (chosen !== ADD) return onChange(chosen);
    const added = await show(import('../sources/ConnectionDialog'), { servers: [serverWithRole('cluster')] });
    if (added) onChange(added.location);
  }
  const Choice = labelled ? SelectField : Select;
  return (
    <Choice<string | undefined>
      label={t('runOn')}
      value={value}
      options={[[undefined, t('thisComputer')], ...clusters, [ADD, t('sparkCluster')]]}
      onChange={(chosen) => void choose(chosen)}
    />
  );
}
