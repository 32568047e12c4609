export function electronCommand(root: string): Promise<{ executable: string; args: string[]; isFallback: boolean }>;
