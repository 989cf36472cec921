"""Which priced results each table is made from. `comparisons` has a function of each name."""

SOURCES = {
    "parameter_sets": ["table_1"],
    "table_1": ["table_1"],
    "figure_annotations": ["figure_1", "figure_4", "figure_8"],
    "broadie_jain_table_5": ["broadie_jain"],
    "zhu_lian_table_3_1": ["zhu_lian"],
    "zhu_lian_other": ["zhu_lian"],
    "zhu_lian_curves": ["zhu_lian"],
}
