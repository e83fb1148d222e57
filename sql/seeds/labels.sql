SELECT id, {{ spelled('node', label) }} AS label FROM {{ nodes }}
