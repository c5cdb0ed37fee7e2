<?xml version="1.0"?>
<!DOCTYPE kpartgui>
<effect tag="frei0r.whet" id="frei0r.whet">
    <name>Whet</name>
    <description>Deblurs, denoises and sharpens</description>
    <author>The Whet maintainers</author>
    <parameter type="animated" name="0" default="0.5" min="0" max="200" factor="200" suffix="%">
        <name>Strength</name>
    </parameter>
    <parameter type="list" name="1" default="auto" paramlist="@presets@">
        <paramlistdisplay>@presets_with_commas@</paramlistdisplay>
        <name>Preset</name>
    </parameter>
    <parameter type="keywords" name="2" default="" paramlist="0=um=gain=2;0=gck=threshold=4">
        <name>Chain</name>
        <paramlistdisplay>Unsharp mask,Denoise and sharpen</paramlistdisplay>
        <comment>Filters to use in place of the preset. Write 0= before them, as in 0=um=gain=2</comment>
    </parameter>
</effect>
