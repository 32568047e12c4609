import { create } from 'zustand';
import { isCancellation } from '../../core/model/errors';
import { wordError } from '../text/word';

export interface Toast {
  level: 'info' | 'warning' | 'error';
  message: string;
}

const INFO_SHOWN_MS = 3000;

export const useToasts = create<Toast[]>(() => []);

export const dismissToast = (message: string): void =>
  useToasts.setState((toasts) => toasts.filter((other) => other.message !== message), true);

/** Warnings and errors stay until they are dismissed. */
export function toast(level: Toast['level'], message: string): void {
  dismissToast(message);
  useToasts.setState((toasts) => [...toasts, { level, message }], true);
  if (level === 'info') setTimeout(() => dismissToast(message), INFO_SHOWN_MS);
}

export function reportError(error: unknown): void {
  if (!isCancellation(error)) toast('error', wordError(error));
}
