// The ten embeddings that are nearest to one of them, by cosine. The file may hold float16 or float32.
import * as np from 'ndfold';

export function nearest(file: string, row: number) {
  const embeddings = np.asarray(np.load(file, { format: 'npy' }), { dtype: 'float32' });
  const query = embeddings.slice(row);
  const lengths = np.linalg.norm(embeddings, { axis: 1 });
  const cosines = np.matmul(embeddings, query).divide(lengths.multiply(lengths.get(row)));
  const [cosine, rows] = np.topK(cosines, 10);
  return { row: rows, cosine };
}
