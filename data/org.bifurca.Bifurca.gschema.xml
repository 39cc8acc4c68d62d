<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <!-- The values are those of AdwColorScheme. -->
  <enum id="org.bifurca.Bifurca.Colours">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="4"/>
  </enum>
  <schema id="org.bifurca.Bifurca" path="/org/bifurca/Bifurca/">
    <key name="window-size" type="(ii)">
      <default>(1280, 740)</default>
      <summary>Width and height of the window</summary>
    </key>
    <key name="maximised" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="colours" enum="org.bifurca.Bifurca.Colours">
      <default>'system'</default>
      <summary>Light or dark</summary>
    </key>
    <key name="recent" type="as">
      <default>[]</default>
      <summary>Addresses of recent files, newest first</summary>
    </key>
    <key name="tips-seen" type="b">
      <default>false</default>
      <summary>Whether the first tips have been shown</summary>
    </key>
    <key name="folder" type="s">
      <default>''</default>
      <summary>Address of the folder in which a file was last chosen</summary>
    </key>
  </schema>
</schemalist>
