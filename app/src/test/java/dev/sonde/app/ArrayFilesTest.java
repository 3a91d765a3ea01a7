package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.data.FieldTable;
import dev.sonde.config.table.Table;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.arrays.GriddedField;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the NetCDF and HDF5 libraries themselves, through Python. */
class ArrayFilesTest {
  private static final String MODULES = "netCDF4, h5py";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NETCDF3_CLASSIC",
        "NETCDF3_64BIT_OFFSET",
        "NETCDF3_64BIT_DATA",
        "NETCDF4_CLASSIC",
        "NETCDF4"
      })
  void everyVariableIsReadAsTheLibraryReadsIt(String format)
      throws IOException, InterruptedException {
    String expected =
        Needs.python(
            scratch,
            MODULES,
            """
        import netCDF4, numpy as np
        format = "%s"
        rng = np.random.default_rng(1)
        with netCDF4.Dataset("a.nc", "w", format=format) as out:
            out.createDimension("time", None), out.createDimension("lat", 3), out.createDimension("lon", 5)
            out.createVariable("lat", "f4", "lat")[:] = [50, 40, 30]
            out["lat"].units = "degrees_north"
            def add(name, kind, values, rows=2, **keys):
                options = {key: keys.pop(key) for key in ("fill_value", "zlib", "fletcher32") if key in keys}
                variable = out.createVariable(name, kind, ("time", "lat", "lon"), **options)
                variable.setncatts(keys)
                variable[:rows] = values[:rows]
            x = np.ma.masked_greater(rng.random((2, 3, 5)), 0.8)
            add("packed", "i2", 280 + x, fill_value=-999, scale_factor=0.001, add_offset=280.0, units="K")
            add("plain", "f8", x, zlib=True, fletcher32=True)
            add("missing", "f4", x, missing_value=np.float32(1e20))
            add("ranged", "i4", x.data * 100, valid_range=np.int32([10, 90]))
            add("unsigned", "i1", x.data * 250, _Unsigned="true")
            add("odd", "i2", x * 100, fletcher32=True)
            if format in ("NETCDF4", "NETCDF3_64BIT_DATA"):
                add("wide", "u4", x.data * 4e9), add("long", "i8", x.data * 1e15)
            out.createVariable("half", "f4", ("lat", "lon"), chunksizes=(2, 2) if "4" == format[6] else None)[1] = 0
        with netCDF4.Dataset("a.nc") as file:
            for name, variable in file.variables.items():
                print(name, *variable[:].astype(float).filled(np.nan).ravel().tolist())
        """
                .formatted(format));

    assertThat(expected.lines())
        .hasSizeGreaterThan(7)
        .allSatisfy(
            line -> {
              String[] words = line.split(" ", -1);
              assertThat(FieldFile.read(scratch.resolve("a.nc#" + words[0])))
                  .as(words[0])
                  .containsExactly(
                      Arrays.stream(words)
                          .skip(1)
                          .mapToDouble(word -> NumberText.parse(word).orElseThrow())
                          .toArray(),
                      within(1e-9));
            });
    Grid grid = GriddedField.read(FilePart.of(scratch.resolve("a.nc#packed"))).grid();
    assertThat(grid.unit()).isEqualTo("K");
    assertThat(grid.coordinates()).containsOnlyKeys("time", "lat", "lon");
    assertThat(grid.coordinates().get("lat")).startsWith(50, 50, 50, 50, 50, 40);
    assertThatThrownBy(() -> FieldFile.read(scratch.resolve("a.nc")))
        .hasMessageContaining("name one");

    byte[] whole = Files.readAllBytes(scratch.resolve("a.nc"));
    for (int length : new int[] {4, 40, whole.length / 2, whole.length - 9}) {
      Files.write(scratch.resolve("cut.nc"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> FieldFile.read(scratch.resolve("cut.nc#plain")))
          .as("%d bytes", length)
          .hasMessageContaining("cut short or damaged");
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      byte[] spoilt = whole.clone();
      spoilt[random.nextInt(spoilt.length)] ^= (byte) (1 + random.nextInt(255));
      Files.write(scratch.resolve("spoilt.nc"), spoilt);
      assertThat(catchThrowable(() -> FieldFile.read(scratch.resolve("spoilt.nc#plain"))))
          .satisfiesAnyOf(
              fault -> assertThat(fault).isNull(),
              fault -> assertThat(fault).isInstanceOf(BadInputException.class));
    }
  }

  @Test
  void plainHdf5IsReadAndItsLimitsHoldAfterDecompression()
      throws IOException, InterruptedException {
    Needs.python(
        scratch,
        MODULES,
        """
        import h5py, numpy as np
        for name, version in ("a.h5", "earliest"), ("b.h5", "latest"):
            with h5py.File(name, "w", libver=version) as out:
                out["runs/span"], out["runs/metal"], out["runs/sag"] = [1.234, 2.5], ["tin", "iron"], np.array([3, 4], ">u2")
                out["runs/span"].attrs["units"] = "m"
                out["records"] = np.array([(1, 0.5), (2, 0.25)], [("n", "i4"), ("v", "f8")])
                out["matrix"], out["peak"], out["loop"] = [[5.5, 2], [3, 4], [6, 7]], 7.5, out["/"]
                out["outside"] = h5py.ExternalLink("none.h5", "/x")
                out.create_dataset("sparse", (4,), "f8", chunks=(2,), fillvalue=-999, compression="gzip", shuffle=True)[:2] = [0, 1]
                out.create_dataset("lzf", data=np.arange(400.0), compression="lzf")
                out.create_dataset("huge", (100000, 100000), "f8", chunks=(100, 100), compression="gzip")
                out.create_dataset("scaled", data=np.arange(9), scaleoffset=0)
                summed = out.create_dataset("summed", data=np.arange(9.0), fletcher32=True).id.get_chunk_info(0).byte_offset
            with open(name, "r+b") as out:
                out.seek(summed + 14), out.write(b"x")
        """);

    for (String name : List.of("a.h5#", "b.h5#")) {
      Table runs = Table.read(scratch.resolve(name + "runs"));
      assertThat(runs.numbers("span")).containsExactly(1.234, 2.5);
      assertThat(runs.numbers("sag")).containsExactly(3, 4);
      assertThat(List.of(runs.text(1, "metal"), runs.unit("span"))).containsExactly("iron", "m");
      assertThat(Table.read(scratch.resolve(name + "records")).numbers("v"))
          .containsExactly(0.5, 0.25);
      assertThat(Table.read(scratch.resolve(name + "matrix"), Table.Header.OPTIONAL).numbers("2"))
          .containsExactly(2, 4, 7);
      assertThat(GriddedField.scalar(FilePart.of(scratch.resolve(name + "peak")))).isEqualTo(7.5);
      assertThat(FieldFile.read(scratch.resolve(name + "sparse")))
          .containsExactly(0, 1, Double.NaN, Double.NaN);
      assertThat(FieldFile.read(scratch.resolve(name + "lzf"))).endsWith(398, 399);
      Map.of(
              "huge",
              "over the limit",
              "scaled",
              "write it with zlib",
              "summed",
              "damaged",
              "outside",
              "has no variable outside")
          .forEach(
              (variable, message) ->
                  assertThatThrownBy(() -> FieldFile.read(scratch.resolve(name + variable)))
                      .hasMessageContaining(message));
    }
  }

  @Test
  void anEnsembleIsFittedAnUpturnedMapIsMatchedAndTheMapsAreReadBack()
      throws IOException, InterruptedException {
    Needs.python(
        scratch,
        MODULES,
        """
        import netCDF4, numpy as np
        lat, lon, a = np.array([10.0, 20]), np.array([0.0, 120, 240]), np.linspace(0, 1, 9) ** 2
        def write(name, axes, values, unit):
            out = netCDF4.Dataset(name, "w")
            for axis, positions in axes.items():
                out.createDimension(axis, len(positions))
                out.createVariable(axis, "f8", axis)[:] = positions
            out.createVariable("h", "f8", tuple(axes))[:] = np.ma.masked_invalid(values)
            out["h"].units = unit
            return out
        h = lat[:, None, None] + a[:, None] * lon
        h[0, :, 0] = np.nan
        with write("runs.nc", dict(lat=lat, member=range(11, 20), lon=lon), h, "m s-1") as out:
            out.createVariable("a", "f8", "member")[:] = a
            out["a"].units, out["lat"].units = "kg", "degrees_north"
        seen = dict(longitude=[-120, 0, 120], latitude=[20, 10]), h[::-1, 4][:, [2, 0, 1]].T
        write("seen.nc", *seen, "m/s").close(), write("knots.nc", *seen, "kn").close()
        """);
    assertThat(FieldTable.cells(scratch.resolve("runs.nc#h")).coordinates())
        .containsOnlyKeys("lat", "lon");
    assertThat(Cli.sonde("fit", scratch.resolve("runs.nc")).expect(2).err()).contains("--output");
    Optional<Grid> grid =
        Optional.ofNullable(FieldTable.cells(scratch.resolve("runs.nc#h")).grid());
    assertThatThrownBy(() -> FieldFile.ofRun(scratch.resolve("seen.nc"), grid))
        .hasMessageContaining("another order or direction");
    Path dir = scratch.resolve("fit");
    Cli.sonde(
            "fit",
            scratch.resolve("runs.nc"),
            "--field",
            "h=" + scratch.resolve("runs.nc#h"),
            "--dir",
            dir)
        .expect(0);

    assertThat(StoredStudy.read(dir).study().space().names()).containsExactly("a");
    assertThat(
            Cli.sonde("export", dir, "misfit", "--observed", "h=" + scratch.resolve("seen.nc"))
                .expect(0)
                .err())
        .contains("misfits span 0 to");
    assertThat(
            Cli.sonde("export", dir, "misfit", "--observed", "h=" + scratch.resolve("knots.nc"))
                .expect(2)
                .err())
        .contains("is in kn, and the field is in m s-1");
    Table maps = Cli.sonde("export", dir, "maps").table(scratch);
    assertThat(maps.numbers("lon")).containsExactly(0, 120, 240, 0, 120, 240);
    assertThat(maps.numbers("mean"))
        .containsExactly(new double[] {Double.NaN, 70, 130, 20, 80, 140}, within(0.5));
    Cli.sonde("export", dir, "maps", "--percentiles=2.5", "--netcdf", scratch.resolve("maps.nc"))
        .expect(0);
    assertThat(
            Needs.python(
                scratch,
                MODULES,
                """
        import netCDF4
        file = netCDF4.Dataset("maps.nc")
        print(*file.variables, file["mean"].dimensions, file["mean"].units, file["lat"].units, file["mean"][:].round().tolist())
        """))
        .isEqualTo(
            "lat lon mean sd p2_5 ('lat', 'lon') m s-1 degrees_north [[None, 70.0, 130.0], [20.0, 80.0, 140.0]]\n");
  }

  @Test
  void aSimulatorsVariablesAreItsOutputsAndGiveTheCoordinates()
      throws IOException, InterruptedException {
    Files.writeString(
        scratch.resolve("model.py"),
        """
        import netCDF4, sys
        a = float(sys.argv[1])
        with netCDF4.Dataset("out.nc", "w") as out:
            out.createDimension("time", 3)
            out.createVariable("time", "f8", "time")[:] = [0, 5, 20]
            out.createGroup("river").createVariable("flow", "f8", "time")[:] = [a, 2 * a, 3 * a]
        """);
    Needs.python(scratch, MODULES, "");
    Path study =
        Files.writeString(
            scratch.resolve("study.conf"),
            """
        name = river, inputs = [{ name = a, range = [1, 2] }], budget.runs = 4, emulator.inference = map
        outputs = [{ name = last, file = out.nc, variable = river/flow }, { name = q, field = true, file = out.nc, variable = river/flow }]
        simulator { command = "/usr/bin/python3 {study}/model.py {a}", slots = 2 }
        """);
    Path dir = scratch.resolve("dir");
    Cli.run(study, dir).expect(0);

    assertThat(StoredStudy.read(dir).runs())
        .hasSize(4)
        .allSatisfy(
            run -> assertThat(run.outputs().get("last")).isEqualTo(3 * run.inputs().get("a")));
    assertThat(Cli.sonde("export", dir, "maps").table(scratch).numbers("time"))
        .containsExactly(0, 5, 20);
  }
}
