// BM25 search behind an HTTP server on loopback: GET /search?q=WORDS
//
//   npm run compile:tools && node build/tools/examples/search-server.js [FILE with a document on each line]
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { Bm25Transformer, CountVectorizer, matmulTopKAsync, toSparseVectors } from 'nonzero/ml';

const SAMPLE = [
  'Compressed sparse rows are the format for products.',
  'A diagonal format suits banded matrices and stencils.',
  'Build entry by entry in a hash table, then convert to compressed rows.',
  'Blocks make products fast when each node has several unknowns.',
];

const file = process.argv.at(2);
const documents = file === undefined ? SAMPLE : fs.readFileSync(file, 'utf8').split(/\r?\n/);
const vectorizer = new CountVectorizer();
// A row for each term, so that a query reads only the postings of its own terms.
const index = new Bm25Transformer().fitTransform(vectorizer.fitTransform(documents)).T.toCsr();

async function search(query: string): Promise<{ score: number; document: string }[]> {
  const [{ indices, values }] = toSparseVectors(
    await matmulTopKAsync(vectorizer.transform([query]), index, { k: 10 }),
  );
  return indices
    .map((id, k) => ({ score: values[k], document: documents[id] }))
    .sort((a, b) => b.score - a.score);
}

const server = http.createServer((request, response) => {
  const reply = (status: number, body: unknown): void => {
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  };
  const query = new URLSearchParams(request.url?.replace(/^[^?]*/, '')).get('q');
  if (query === null) {
    reply(400, { error: 'Ask for /search?q=WORDS' });
    return;
  }
  search(query).then(
    (hits) => reply(200, hits),
    (error: unknown) => reply(500, { error: String(error) }),
  );
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/search?q=compressed+rows`,
  );
});
