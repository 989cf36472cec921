# Our own results on the paper's open problems, in extensions/.

EXTENSIONS = {
    name: cached("price_extension", name, [name, spec]) for name, spec in CONFIG.extensions.items()
}


use rule price_figure as price_extension with:
    output:
        "build/cache/price_extension/{result}",
    log:
        "build/logs/price_extension/{result}.log",
    params:
        command=command("price_extension"),
        spec=spec_of,


use rule figure_data as format_extension with:
    input:
        lambda wildcards: EXTENSIONS[wildcards.name],
    output:
        table_files("extensions/{name}"),
    log:
        "build/logs/format_extension/{name}.log",
    wildcard_constraints:
        name=one_of(EXTENSIONS),
    params:
        command=command("format_extension"),


use rule figure_data as draw_convex_order with:
    input:
        EXTENSIONS["convex_order"],
        STYLE,
    output:
        figure_files("extensions/convex_order"),
    log:
        "build/logs/draw_convex_order.log",
    params:
        command=command("draw_convex_order"),


rule extensions:
    input:
        EXTENSIONS.values(),
        [table_files(f"extensions/{name}") for name in EXTENSIONS],
        rules.draw_convex_order.output,
