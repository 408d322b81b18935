// Node's permission model.

interface Permission {
  has(scope: string, reference?: string): boolean;
}

function permission(): Permission | undefined {
  return Reflect.get(process, 'permission');
}

export function hasPermissionModel(): boolean {
  return permission() !== undefined;
}

export function isDenied(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ERR_ACCESS_DENIED';
}

/** For access that Node's own check would not see. The error is the one that Node gives. */
export function checkAccess(access: 'Read' | 'Write', path: string): void {
  if (permission()?.has(`fs.${access.toLowerCase()}`, path) !== false) return;
  throw Object.assign(new Error('Access to this API has been restricted'), {
    code: 'ERR_ACCESS_DENIED',
    permission: `FileSystem${access}`,
    resource: path,
  });
}
