"""Writes test/ml/sklearn-reference.json: what scikit-learn makes of a few small inputs.

Run it with scikit-learn installed. Each case holds our name for a model and our options for it.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
import sklearn
from sklearn import preprocessing
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction import DictVectorizer, text
from sklearn.metrics import pairwise

INPUTS: dict[str, Any] = {
    "documents": [
        "The quick brown fox, the LAZY dog; the end.",
        "",
        "Ça, c'est déjà l'été à Zürich: ΟΔΥΣΣΕΥΣ naïve ﬁn İstanbul",
        "__proto__ constructor toString 42 x2 a_b ½² the dog",
        "東京 タワー   𝒜𝒷𝒸 ｆｕｌｌ हिन्दी\tquick\u00a0quick dog",
    ],
    "records": [
        {"city": "Oslo", "age": 3.5, "tags": ["a", "b", "a"]},
        {},
        {"city": "Århus", "new": True},
    ],
    "samples": [["red", 3], ["blue", 10], ["red", -1], ["Green", 3]],
    "matrix": [
        [3, 0, 1, 0, 7],
        [0, 0, 0, 0, 7],
        [2, 5, 0, 0, 7],
        [0, 1, 9, 0, 7],
        [0, 0, 0, 0, 7],
        [4, 0, 2, 0, 7],
    ],
    "signed": [[3, 0, -1], [0, 0, 0], [-2, 5, 0], [0, 0.5, 9]],
}

MODELS: list[tuple[str, dict[str, Any], str, Any]] = [
    ("CountVectorizer", {}, "documents", text.CountVectorizer()),
    (
        "CountVectorizer",
        {"ngramRange": [1, 3], "stopWords": ["the"], "lowercase": False},
        "documents",
        text.CountVectorizer(ngram_range=(1, 3), stop_words=["the"], lowercase=False),
    ),
    (
        "CountVectorizer",
        {"minDf": 2, "maxDf": 0.5},
        "documents",
        text.CountVectorizer(min_df=2, max_df=0.5),
    ),
    ("CountVectorizer", {"maxFeatures": 3}, "documents", text.CountVectorizer(max_features=3)),
    (
        "CountVectorizer",
        {"binary": True, "stripAccents": True},
        "documents",
        text.CountVectorizer(binary=True, strip_accents="unicode"),
    ),
    (
        "CountVectorizer",
        {"analyzer": "char", "ngramRange": [2, 2]},
        "documents",
        text.CountVectorizer(analyzer="char", ngram_range=(2, 2)),
    ),
    (
        "CountVectorizer",
        {"analyzer": "char_wb", "ngramRange": [4, 5]},
        "documents",
        text.CountVectorizer(analyzer="char_wb", ngram_range=(4, 5)),
    ),
    (
        "CountVectorizer",
        {"vocabulary": {"dog": 1, "quick": 0}},
        "documents",
        text.CountVectorizer(vocabulary={"dog": 1, "quick": 0}),
    ),
    ("HashingVectorizer", {}, "documents", text.HashingVectorizer()),
    (
        "HashingVectorizer",
        {"nFeatures": 7, "norm": None, "ngramRange": [1, 2]},
        "documents",
        text.HashingVectorizer(n_features=7, norm=None, ngram_range=(1, 2)),
    ),
    (
        "HashingVectorizer",
        {"nFeatures": 7, "norm": "l1", "binary": True, "alternateSign": False},
        "documents",
        text.HashingVectorizer(n_features=7, norm="l1", binary=True, alternate_sign=False),
    ),
    ("TfidfTransformer", {}, "matrix", text.TfidfTransformer()),
    (
        "TfidfTransformer",
        {"norm": None, "smoothIdf": False, "sublinearTf": True},
        "matrix",
        text.TfidfTransformer(norm=None, smooth_idf=False, sublinear_tf=True),
    ),
    (
        "TfidfTransformer",
        {"useIdf": False, "norm": "l1"},
        "matrix",
        text.TfidfTransformer(use_idf=False, norm="l1"),
    ),
    ("DictVectorizer", {}, "records", DictVectorizer()),
    ("OneHotEncoder", {}, "samples", preprocessing.OneHotEncoder()),
    ("MaxAbsScaler", {}, "signed", preprocessing.MaxAbsScaler()),
    ("StandardScaler", {}, "matrix", preprocessing.StandardScaler(with_mean=False)),
    ("TruncatedSvd", {"nComponents": 3}, "matrix", TruncatedSVD(3, random_state=0)),
]


def as_input(name: str) -> Any:
    if name in ("matrix", "signed"):
        return sp.csr_array(np.array(INPUTS[name], dtype=float))
    return np.array(INPUTS[name], dtype=object) if name == "samples" else INPUTS[name]


def triplets(result: Any) -> dict[str, Any]:
    entries = sp.coo_array(result)
    return {
        "shape": entries.shape,
        "row": entries.row.tolist(),
        "col": entries.col.tolist(),
        "data": entries.data.tolist(),
    }


def model_case(name: str, options: dict[str, Any], source: str, model: Any) -> dict[str, Any]:
    result = triplets(model.fit_transform(as_input(source)))
    learnt = {}
    if name in ("CountVectorizer", "DictVectorizer"):
        learnt = {"featureNames": model.get_feature_names_out().tolist()}
    if name == "TruncatedSvd":
        learnt = {
            "components": model.components_.tolist(),
            "singularValues": model.singular_values_.tolist(),
            "explainedVarianceRatio": model.explained_variance_ratio_.tolist(),
        }
    return {"name": name, "options": options, "input": source, "result": result, "learnt": learnt}


def main() -> None:
    signed = as_input("signed")
    reference = {
        "sklearn": sklearn.__version__,
        "inputs": INPUTS,
        "models": [model_case(*case) for case in MODELS],
        "normalize": [
            [
                {"norm": norm, "axis": axis},
                preprocessing.normalize(signed, norm, axis=axis).toarray().tolist(),
            ]
            for norm in ("l1", "l2", "max")
            for axis in (0, 1)
        ],
        "cosineSimilarity": pairwise.cosine_similarity(signed).tolist(),
        "euclideanDistances": pairwise.euclidean_distances(signed).tolist(),
    }
    target = Path(__file__).parent.parent / "test" / "ml" / "sklearn-reference.json"
    target.write_text(json.dumps(reference) + "\n")


if __name__ == "__main__":
    main()
