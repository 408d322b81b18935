export * from 'numpy-ts';
