// Search and features, beside sparse_dot_topn (on two threads) and scikit-learn.
import fs from 'node:fs';
import path from 'node:path';
import { CountVectorizer, matmulTopK, normalize, TfidfTransformer, TruncatedSvd } from 'nonzero/ml';
import type { Benchmark } from '../measure';
import { generator, LARGE, workload } from '../workloads';

const DOCUMENTS = 100_000;

/** Ten words each, from 50,000 whose frequencies follow Zipf's law, less the hundred commonest. */
function documents(): string[] {
  const next = generator(11);
  const word = (): string => `w${Math.floor(100 * 500 ** next()).toString(36)}`;
  return Array.from({ length: DOCUMENTS }, () => Array.from({ length: 10 }, word).join(' '));
}

const TFIDF = workload('100,000 documents', () =>
  new TfidfTransformer().fitTransform(new CountVectorizer().fitTransform(documents())),
);

export const benchmarks: readonly Benchmark[] = [
  {
    name: 'matmulTopK, k = 10 (sparse_dot_topn)',
    workloads: [TFIDF],
    async prepare(A, peer) {
      const B = A.T.toCsr();
      await peer.run(
        'from sparse_dot_topn import sp_matmul_topn; A = sp.csr_matrix(A); B = A.T.tocsr()',
      );
      // The two break ties differently, which moves a few entries.
      return {
        ours: () => matmulTopK(A, B, { k: 10 }),
        theirs: 'sp_matmul_topn(A, B, top_n=10, n_threads=2)',
        tolerance: 1e-4,
      };
    },
  },
  {
    name: 'CountVectorizer (scikit-learn)',
    workloads: [TFIDF],
    async prepare(_, peer) {
      const [texts, file] = [documents(), path.join(peer.scratch, 'documents.txt')];
      fs.writeFileSync(file, texts.join('\n'));
      await peer.run(
        `from sklearn.feature_extraction.text import CountVectorizer; texts = open(${JSON.stringify(file)}).read().splitlines()`,
      );
      return {
        ours: () => new CountVectorizer().fitTransform(texts),
        theirs: 'CountVectorizer().fit_transform(texts)',
      };
    },
  },
  {
    name: 'normalize (scikit-learn)',
    workloads: LARGE,
    async prepare(A, peer) {
      await peer.run('from sklearn.preprocessing import normalize');
      return { ours: () => normalize(A), theirs: 'normalize(A)' };
    },
  },
  {
    name: 'TruncatedSvd, 20 (scikit-learn)',
    workloads: [TFIDF],
    async prepare(A, peer) {
      await peer.run('from sklearn.decomposition import TruncatedSVD');
      // The peer's default algorithm is randomised, and its singular values come out some percent low.
      return {
        ours: () => new TruncatedSvd({ nComponents: 20 }).fit(A).singularValues,
        theirs: 'TruncatedSVD(20, random_state=0).fit(A).singular_values_',
        tolerance: 0.1,
      };
    },
  },
];
