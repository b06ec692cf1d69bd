/** The fonts that come with the package, so that a picture is the same on every machine. */

export interface Face {
  family: string;
  regular: string;
  bold: string;
}

/** It has the most signs. */
export const dejaVu = (): Face => ({
  family: "DejaVu Sans Condensed",
  regular: require.resolve("dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf"),
  bold: require.resolve("dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf"),
});

/** It has the widths of Helvetica and Arial, which journals ask for. */
export const arimo = (): Face => ({
  family: "Arimo",
  regular: require.resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"),
  bold: require.resolve("@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf"),
});
