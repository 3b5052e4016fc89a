"""Runs SignalWire's Python SDK for search-peer.mjs and search-interop.mjs.

Usage: peer.py cli ARGS... | queries INDEX QUERIES_JSON | serve INDEX PORT
"""

import json
import logging
import sys
import time

import nltk

# The SDK fetches NLTK data whenever it is imported. A measurement must not include that; use NLTK_DATA instead.
nltk.download = lambda *args, **kwargs: False


def cli(*args):
    from signalwire.cli.build_search import console_entry_point

    sys.argv = ["sw-search", *args]
    console_entry_point()


def queries(index, path):
    from signalwire.search.query_processor import preprocess_query
    from signalwire.search.search_engine import SearchEngine

    logging.disable(logging.WARNING)
    engine = SearchEngine(backend="sqlite", index_path=index)
    times = []
    with open(path, encoding="utf-8") as file:
        texts = json.load(file)
    for text in texts:
        started = time.perf_counter()
        ready = preprocess_query(text, vector=True, model_name=engine.config["embedding_model"])
        engine.search(ready["vector"], ready["enhanced_text"], count=5, original_query=text)
        times.append((time.perf_counter() - started) * 1000)
    print(json.dumps(times))


def serve(index, port):
    from signalwire.search.search_service import SearchService

    SearchService(port=int(port), indexes={"default": index}).start(host="127.0.0.1")


{"cli": cli, "queries": queries, "serve": serve}[sys.argv[1]](*sys.argv[2:])
