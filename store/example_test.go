package store_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/windsql/windsql/loader"
	"github.com/windsql/windsql/store"
)

func ExampleLoad() {
	ctx := context.Background()
	db, err := store.Open(store.Memory)
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	mast := strings.NewReader("time,speed\n2021-03-13 10:00,36\n2021-03-13 11:00,54\n")
	files, err := loader.Read(ctx, []string{"-"}, loader.Options{Stdin: mast, Station: "pier", Units: "km/h"})
	if err != nil {
		log.Fatal(err)
	}
	for f := range files {
		summary, err := store.Load(ctx, db, f, false)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Format, summary.Stations, summary.Kept)
	}

	var highest float64
	if err := db.QueryRowContext(ctx, "SELECT max(speed) FROM observations").Scan(&highest); err != nil {
		log.Fatal(err)
	}
	fmt.Println(highest)
	// Output:
	// table [pier] 2
	// 15
}
