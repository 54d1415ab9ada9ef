<Package Name="Greetings" Version="$!(VERSION)" OS="Windows,Linux,MacOS">
  <Files>
    <File Path="Packages/Greetings/" SourcePath="*.txt" />
  </Files>
</Package>
