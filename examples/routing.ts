// Routes through a small town: the quickest way, its alternatives, the nearest fire station, and
// how many cars the streets can carry.
//
//   npm run compile:tools && node build/tools/examples/routing.js
import { CsrArray } from 'nonzero';
import { dijkstra, maximumFlow, pathTo, yen } from 'nonzero/csgraph';

const PLACES = ['Harbour', 'Market', 'Mill', 'Bridge', 'School', 'Park', 'Airport'] as const;
type Place = (typeof PLACES)[number];

/** Two-way streets, with the minutes they take and the cars they carry in a minute. */
const STREETS: readonly [Place, Place, minutes: number, cars: number][] = [
  ['Harbour', 'Market', 4, 30],
  ['Harbour', 'Mill', 2, 12.5],
  ['Mill', 'Market', 1, 10],
  ['Market', 'Bridge', 5, 20],
  ['Mill', 'School', 9, 15],
  ['Bridge', 'School', 2, 10],
  ['Bridge', 'Park', 3, 25],
  ['School', 'Airport', 6, 20],
  ['Park', 'Airport', 3, 25],
];

const node = (place: Place): number => PLACES.indexOf(place);
const describe = (path: Int32Array): string => Array.from(path, (k) => PLACES[k]).join(' > ');

/** The town as a graph, with one of the two numbers of each street as its weight. */
function town(field: 2 | 3): CsrArray<'float64'> {
  const [from, to] = ([0, 1] as const).map((end) => STREETS.map((street) => node(street[end])));
  const weights = STREETS.map((street) => street[field]);
  return CsrArray.fromTriplets({
    row: [...from, ...to],
    col: [...to, ...from],
    data: [...weights, ...weights],
    shape: [PLACES.length, PLACES.length],
  });
}

const minutes = town(2);
const [start, goal] = [node('Harbour'), node('Airport')];

const { distances, predecessors } = dijkstra(minutes, { indices: start, predecessors: true });
const quickest = pathTo(predecessors, start, goal);
console.log(quickest ? `Quickest: ${describe(quickest)}, ${distances[goal]} min` : 'No way there');

const ranked = yen(minutes, start, goal, 3);
for (let rank = 1; rank < ranked.paths.length; rank++) {
  console.log(`Or: ${describe(ranked.paths[rank])}, ${ranked.distances[rank]} min`);
}

const stations = [node('Mill'), node('Park')];
const cover = dijkstra(minutes, { indices: stations, minOnly: true, limit: 4 });
const beyond = PLACES.filter((_, k) => cover.sources[k] === -1);
console.log(`More than 4 min from a fire station: ${beyond.join(', ')}`);

console.log(`Capacity: ${maximumFlow(town(3), start, goal).value} cars a minute`);
