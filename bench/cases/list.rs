// Every case, by its folder and its file, with its title in the tables. Both the engines and the runner read this
// list, each with its own `cases!`.
cases! {
    #[cfg(true)]
    collections {
        tinyvec_remove: "tinyvec 0.1.2, `swap_remove`";
        tinyvec_resize: "tinyvec 0.1.2, `resize`";
        ruint: "ruint 1.11.0, `>>`";
        num_bigint: "num-bigint 0.2.5, `+=`";
        rangemap: "rangemap 1.7.0, `==`";
        fixedbitset: "fixedbitset 0.1.5, `count_ones`";
        hashlink: "hashlink 0.7.0, `shrink_to_fit`";
        circular_buffer: "circular-buffer 0.1.5, `==`";
        heapless: "heapless 0.7.17, `entry`";
        slab: "slab 0.4.3, `collect`";
        roaring_advance: "roaring 0.11.4, `advance_to`";
        roaring_sub: "roaring 0.8.0, `&a - &b`";
        im: "im 15.0.0, `range`";
        imbl: "imbl 1.0.1, `append`";
    }
    #[cfg(not(feature = "fixed"))]
    planted {
        bst: "Hughes's BST";
        lock: "The lock";
        set: "`BTreeSet` against a sorted `Vec`";
        full_set: "A set that stops at 4,096 items";
        registry: "The registry";
    }
    #[cfg(feature = "ablation")]
    studies {
        finite_set: "Finite sets";
        regex: "Regular expressions";
        queue: "Queues";
        charset: "Character sets";
        polynomial: "Polynomials";
        map: "Finite maps";
        unsigned: "Unsigned integers";
    }
}
