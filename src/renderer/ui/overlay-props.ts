// What `overlays.tsx` gives the dialogs and menus that it shows.

export interface Closable<Result = void> {
  close(result?: Result): void;
}

export type MenuItem = { label: string; run(): void; checked?: boolean; hint?: string } | 'separator';
