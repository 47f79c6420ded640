// Item-to-item recommendations from a table of user, item and rating.
//
//   npm run compile:tools && node build/tools/examples/recommend.js [RATINGS.csv]
import { readTriplets } from 'nonzero/io';
import { cosineSimilarity, toSparseVectors } from 'nonzero/ml';

const SAMPLE = `user,item,rating
ann,tea,5
ann,scones,4
bo,tea,4
bo,scones,5
bo,jam,2
cy,coffee,5
cy,jam,3
di,coffee,4
di,jam,4`;

const NEIGHBOURS = 2;

const { matrix, colIds } = readTriplets(process.argv.at(2) ?? Buffer.from(SAMPLE), {
  ids: 'map',
  dtype: 'float64',
});
// One more than is wanted, because each item is the most like itself.
const similar = cosineSimilarity(matrix.T, null, { k: NEIGHBOURS + 1 });

toSparseVectors(similar).forEach(({ indices, values }, item) => {
  const others = indices
    .map((other, k) => ({ other, cosine: values[k] }))
    .filter(({ other }) => other !== item)
    .sort((a, b) => b.cosine - a.cosine)
    .slice(0, NEIGHBOURS);
  console.log(
    `${colIds[item]}: ${others.map(({ other, cosine }) => `${colIds[other]} (${cosine.toFixed(2)})`).join(', ')}`,
  );
});
