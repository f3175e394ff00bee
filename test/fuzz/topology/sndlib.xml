<network><networkStructure><nodes coordinatesType='pixel'><node id='A'><coordinates><x>0</x><y>0</y></coordinates></node><node id='B'/></nodes>
<links><link><source>A</source><target>B</target><preInstalledModule><capacity>1</capacity></preInstalledModule><additionalModules><addModule><capacity>6</capacity></addModule></additionalModules></link></links></networkStructure></network>
