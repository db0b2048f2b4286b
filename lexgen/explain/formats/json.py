"""A document as JSON."""

from __future__ import annotations

import json

from lexgen.explain.sections import Document


def as_json(document: Document) -> str:
    sections = [
        {
            "title": section.title,
            "text": section.text,
            "tables": [vars(table) for table in section.tables],
            "graph": section.graph
            and {
                "vertices": [vertex._asdict() for vertex in section.graph.vertices],
                "arrows": [
                    {"source": source, "target": target, "label": label}
                    for source, target, label, _ in section.graph.arrows
                ],
            },
        }
        for section in document.sections
    ]
    keys = ["subject", "engine", "minimiser", "state_count", *(["regex"] if document.regex else [])]
    facts = {key: getattr(document, key) for key in keys}
    return json.dumps(facts | {"sections": sections}, ensure_ascii=False) + "\n"
