package main

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/windsql/windsql/loader"
	"github.com/windsql/windsql/store"
)

func loadCommand() *cobra.Command {
	var (
		options loader.Options
		replace bool
	)
	cmd := &cobra.Command{
		Use:   "load DB PATH...",
		Short: "Load wind files into a database",
		Long: `Load wind files into DB, which is created if need be.

A PATH is a file, a folder, an archive, a workbook, or - for standard input. The
format is told by the content: KNMI, ASOS, IEM, ISD, GHCNh, LCD, or any table with
a time and a speed. The flags say what a file does not.

Each file is loaded whole or not at all. If one fails, the others go on and the
exit status is 1. Loading a file again changes nothing.`,
		Example: `  windsql load wind.db uurgeg_*.zip 64050KDAL*.dat
  windsql load wind.db mast.csv --station pier --units knots --timezone Europe/Amsterdam
  windsql load wind.db mast.xlsx --columns "time=Date,speed=WS 80 m,direction=WD 78 m" --height 80`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 2 {
				return errors.New("load needs a database and at least one file, as in: windsql load wind.db uurgeg_260.zip")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Stdin = cmd.InOrStdin()
			return load(cmd.Context(), args[0], args[1:], options, replace, newLoadLog(cmd.ErrOrStderr(), args[1:]))
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Format, "format", "", "read as this format: "+strings.Join(loader.Formats(), ", "))
	flags.StringVar(&options.Station, "station", "", "the id to give the station of a file that has one")
	flags.StringVar(&options.Units, "units", "", "the unit of a table's speeds: m/s, knots, mph, km/h, ft/s")
	flags.StringVar(&options.Timezone, "timezone", "", "the zone of times that have none, such as America/Denver or UTC-7")
	flags.StringVar(&options.Columns, "columns", "", "a table's columns, by name or number: time=..,speed=..,direction=..,gust=..,station=..")
	flags.StringVar(&options.DateOrder, "date-order", "", "how to read 03/04/21: dmy, mdy or ymd")
	flags.StringVar(&options.Stamp, "stamp", "", "whether a table's stamps are at the start (default) or end of their interval")
	flags.StringVar(&options.Mean, "mean", "", "the mean of finer rows: scalar (default for tables) or vector (for one-minute ASOS)")
	flags.Float64Var(&options.Height, "height", 0, "the anemometer's height in metres, to record with the station")
	flags.BoolVar(&replace, "replace", false, "overwrite hours that are stored already")
	flags.BoolVar(&options.Strict, "strict", false, "fail a file that has a garbled line")
	return cmd
}

func load(ctx context.Context, path string, inputs []string, options loader.Options, replace bool, log *loadLog) error {
	options.Progress = log.progress
	files, err := loader.Read(ctx, inputs, options)
	if err != nil {
		return err
	}
	// The database is opened for the first file that can be loaded, so a command that fails leaves no new file.
	var db *sql.DB
	defer log.endProgress()
	for f := range files {
		var summary store.Summary
		if f.Err == nil && db == nil {
			if db, err = store.Open(path); err != nil {
				return err
			}
			defer db.Close()
		}
		if err = f.Err; err == nil {
			summary, err = store.Load(ctx, db, f, replace)
		}
		if ctx.Err() != nil && err != nil {
			break
		}
		log.file(f, summary, err, replace)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return log.finish()
}
